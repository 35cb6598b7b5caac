"""What the rules and scripts in workflow/ need, besides the work itself."""
