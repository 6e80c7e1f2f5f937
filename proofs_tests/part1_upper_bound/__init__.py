"""No truthful auction earns more than the LP."""
