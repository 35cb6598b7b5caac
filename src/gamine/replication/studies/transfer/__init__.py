"""The study of plans on other graphs."""
