"""Moves for tasks in time: reorder them a little, and start each as early as it can."""
