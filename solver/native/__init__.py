"""Building blocks for compiled code: C types and functions, memory, random numbers and the clock."""
