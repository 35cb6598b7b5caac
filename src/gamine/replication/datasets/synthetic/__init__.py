"""The graphs that the paper constructs."""
