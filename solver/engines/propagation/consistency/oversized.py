"""Instances with too many combinations to enumerate."""

from solver.engines.propagation.consistency.domains import Domains


class Oversized:
    """They remove nothing."""

    def __init__(self, domains: Domains, instances: list[int], variables: list[int]) -> None:
        self.instances = set(instances)

    def revise(self) -> bool:
        return True
