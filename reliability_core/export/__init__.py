"""Tables as files to download, at full precision and with text kept as text."""

from .tables import csv_bytes, workbook_bytes

__all__ = ["csv_bytes", "workbook_bytes"]
