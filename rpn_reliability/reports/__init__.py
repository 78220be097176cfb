"""What a result or a card says."""
