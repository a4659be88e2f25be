"""A report to take to a meeting, as a web page or a workbook."""
