"""In what order markets are tried, and how a failing one is shrunk."""
