"""Loading an algorithm, running it in a worker, and reading its answer."""
