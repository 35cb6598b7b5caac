"""One penalty for each item, in place of a plan of rewirings. See docs/method.md."""
