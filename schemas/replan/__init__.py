"""From one job's request and plan to the next one's request, and the difference between two plans."""
