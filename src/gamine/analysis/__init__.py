"""What the command line and the Python interface share: solve an instance, and describe it."""
