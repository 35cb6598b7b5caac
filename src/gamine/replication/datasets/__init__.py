"""From raw files to items and their ranked candidates."""
