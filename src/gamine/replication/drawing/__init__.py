"""Turn measures into figures and tables, for any study to use."""
