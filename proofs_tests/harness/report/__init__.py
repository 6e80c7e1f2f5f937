"""From the tests' outcomes to a verdict, on the terminal and in files."""
