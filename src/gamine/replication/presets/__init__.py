"""What a preset may say, how it is loaded, and where its files go."""
