"""Computing the results, and running the notebooks that draw them."""
