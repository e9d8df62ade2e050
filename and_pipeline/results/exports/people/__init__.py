"""Each person's sheet, and the totals of an annual report."""
