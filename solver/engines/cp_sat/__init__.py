"""`cp_sat`: the discrete language, translated for OR-Tools. Only `library` imports it."""
