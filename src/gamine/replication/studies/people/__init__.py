"""The study of people's walks."""
