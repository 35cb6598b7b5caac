"""The algorithms that choose rewirings, and the bounds, demotion and fitting that go with them.

Start with `rewire.rewire`, which runs any algorithm by name. Then read `search` for the loop that
all share, and `greedy` for the paper's own algorithm, Gamine.

A move is a rewiring, given as an edge and its new target. Its exact gain is Δ = στ/ρ, and στ is the
quick estimate: the edge's traffic σ, times the drop τ in its target's exposure. docs/method.md
defines these and the other symbols.
"""
