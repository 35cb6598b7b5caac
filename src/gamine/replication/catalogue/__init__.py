"""The figures, tables and measures that exist, and which of them a preset can make."""
