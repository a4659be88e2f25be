"""What leaves and comes back: scenario files, links and CSV."""
