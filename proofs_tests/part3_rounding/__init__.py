"""From that optimum to posted prices that earn at least E[Z′]."""
