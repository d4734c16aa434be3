"""The shapes of requests and answers. A request is validated here and loaded into the solver's dataclasses."""
