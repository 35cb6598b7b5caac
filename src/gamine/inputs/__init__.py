"""From a user's tables and objects to a checked problem, and back into their ids."""
