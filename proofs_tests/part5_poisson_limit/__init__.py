"""Their sum is nearly Poisson, which gives c(K)."""
