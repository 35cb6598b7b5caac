"""Ways to choose rewirings. `rewire.rewire` runs any of them."""
