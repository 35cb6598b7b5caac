"""Judge the paper's claims, from the stored results to a verdict on each part of a claim.

The evidence is a set of *measures*: stored tables, most of them gathered from *cells*, which are
single runs of one algorithm on one graph. Judging takes these steps:

1. `criteria` splits each claim into *parts*. A part (`parts.Part`) names the measures that it
   reads, a quantity to compute from them, and the range in which that quantity must lie.
2. The part's scope (`scopes`) lists its *cases*. A case is usually one graph: a dataset under one
   ALS setting and one seed.
3. For each case, a function of `quantities` computes the quantity in every setting, such as each
   list length or quality threshold.
4. `findings` turns those values into one *finding*: a row with the worst value, and whether the
   criterion is met in all settings.
5. `verdicts` sums up a part's findings in a *verdict*, such as "holds throughout", "depends" or
   "fails throughout".

For example, part 1a reads the measure `halving` and has a case for each video graph. Its quantity
is the share of the exposure left under cost B1, which must be at most 0.5.

`sweeps` relates findings to the graphs' size and share of harm. `further` stores the headline
numbers that belong to no claim.
"""
