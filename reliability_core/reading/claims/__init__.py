"""Sales and claims, joined into lives with their survivors."""
