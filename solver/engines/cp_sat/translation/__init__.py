"""From a model to a CP-SAT program. Every added variable is a function of the model's, so solutions map one to one."""
