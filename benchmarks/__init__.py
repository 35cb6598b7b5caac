"""Speed measurements. They are not tests, and need a machine that is otherwise idle."""
