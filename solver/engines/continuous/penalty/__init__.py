"""The penalty method: from a model to smooth programs, and from each of several starts to a local optimum."""
