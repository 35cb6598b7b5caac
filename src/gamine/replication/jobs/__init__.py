"""What the rules in workflow/ need: recipes, their processes, and the record of each result."""
