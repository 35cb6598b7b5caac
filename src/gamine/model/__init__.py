"""Graphs, walks on them, and the measures of exposure, segregation and list quality."""
