"""The five views of a stock by age."""
