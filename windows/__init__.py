"""The portable Windows zip: see docs/windows.md."""
