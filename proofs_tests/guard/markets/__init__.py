"""What is tried: stored, drawn and enlarged markets, and how far out each one lies."""
