"""Writes the whole proof out for Coq, and has Coq check it. Nothing in this folder is trusted."""
