"""The forms of the Accelerated life page."""
