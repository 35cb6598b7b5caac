"""The replication of the paper. It builds on the engine and the tool, and neither imports it."""
