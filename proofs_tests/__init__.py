"""The proof of Theorem 14, one file per step. `steps.py` lists the steps."""
