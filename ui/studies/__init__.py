"""What the five study pages draw."""
