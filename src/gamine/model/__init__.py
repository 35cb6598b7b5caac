"""Graphs, walks on them, and the measures of exposure, segregation and list quality.

Start with `graph` and `problem`, which hold the input, and then `walk`, which keeps exposure up to
date as edges change. `walk` builds on `fundamental`, which builds on `solve_cache` and `solver`.

docs/method.md defines the symbols. The main ones are the transition matrix P, the fundamental
matrix F = (I − P)⁻¹, the costs c, the number s of walks that start at each node (`walks` in the
code), exposure x = Fc, visits y = sᵀF, and total exposure f = sᵀFc.
"""
