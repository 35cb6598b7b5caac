"""Judge the paper's claims, from the stored measures to a verdict on each part of a claim.

1. A study splits each claim into *parts*. A part names the measures that it reads, a quantity to
   compute from them, and the range in which that quantity must lie (`criterion`).
2. The part's scope (`scopes`) lists its *cases*. A case is usually one graph: a dataset under one
   ALS setting and one seed.
3. For each case, `findings` computes the quantity in every setting, such as each list length. The
   *finding* is a row with the worst value, and whether the criterion is met in all settings.
4. `verdicts` sums up a part's findings in a *verdict*, such as "holds throughout" or "depends".

`sweeps` relates findings to the graphs' size and share of harm. `headlines` stores the numbers that
belong to no claim.
"""
