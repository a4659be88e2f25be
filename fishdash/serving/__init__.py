"""What makes a server dependable: queues, limits, processes for long jobs, and headers."""
