"""Runs a user's function, in a worker or in this process, and reads its answers."""
