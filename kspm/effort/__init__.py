"""How much work is taken on, and how it shows while it runs."""
