"""Step two: from a grid of cells to series and tables by year, whatever their layout."""
