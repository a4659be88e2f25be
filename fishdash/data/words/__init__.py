"""What the words in a file mean. These modules see text, and know nothing of tables."""
