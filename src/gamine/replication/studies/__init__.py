"""One module for each question of the paper, or of ours. `in_order` lists them."""
