"""The Report page: what the user picks, and the parts of a report that belong to no other page."""
