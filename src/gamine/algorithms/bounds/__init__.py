"""Upper bounds on what any r rewirings can gain.

Start with `best.gain_bound`, which takes the tightest of three: the cutting bound (`cutting`), the
unlimited-budget bound (`floor`) and the stopping bound (`stopping`). "The bound" in docs/method.md
derives them, and that page defines the symbols.
"""
