"""What the checks run on: markets, auctions and sequences in plain Python, drawn and pinned."""
