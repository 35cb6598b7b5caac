"""Upper bounds on what any r rewirings can gain. docs/method.md derives them."""
