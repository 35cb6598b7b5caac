"""Reduce exposure to harmful content in recommendation graphs by rewiring a few edges."""
