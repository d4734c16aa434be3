"""The flat model that every engine reads: a small, total language of integers and reals."""
