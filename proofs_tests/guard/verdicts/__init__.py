"""What an algorithm promises, and what is said when it fails or passes."""
