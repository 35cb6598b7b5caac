"""Name, compute and read cells. A cell is one run of one algorithm on one graph."""
