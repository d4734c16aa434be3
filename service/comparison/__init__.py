"""What `arcwise compare` records of each run, and the table and the plot that it makes of them."""
