"""The paper's claims, split into parts, and each part judged on every graph that it applies to."""
