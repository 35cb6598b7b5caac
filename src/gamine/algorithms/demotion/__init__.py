"""Demotion: subtract one penalty per item from the scores, in place of a plan of rewirings.

Start with `problem`, which measures what any penalties do. `look_ahead` computes the best penalties
for a price, which is the nDCG given up for one unit of exposure. `prices` finds the price that
meets a goal. See "Demotion" in docs/method.md.
"""
