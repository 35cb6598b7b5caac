"""The inner loops, compiled by Numba. They work on plain arrays.

Each kernel runs on one thread and never reorders its arithmetic, so results repeat bit for bit.
Start with `compile`, which defines the two decorators. Then read `solve` for the linear solver,
`updates` for the effect of a rewiring, and `scans` for the search over edges.

Graphs come as compressed rows: node i has the edges `offsets[i]:offsets[i + 1]`. The symbols (P, F,
x, y, σ, τ, ρ) are those of docs/method.md.
"""
