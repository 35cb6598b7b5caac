"""What the workflow is to make, from what, and by which function. Nothing here computes."""
