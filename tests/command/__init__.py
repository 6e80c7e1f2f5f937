"""`kspm price`, and the files that it reads."""
