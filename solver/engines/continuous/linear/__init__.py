"""Linear and mixed-integer programs, which HiGHS solves."""
