"""The search that a model's author prescribes, as in MiniZinc's `int_search` and `seq_search`."""

from typing import NamedTuple


class Phase(NamedTuple):
    """Its nodes are fixed before those of the next phase. The choices have MiniZinc's names."""

    nodes: list[int]
    variable_choice: str
    value_choice: str


def renamed_phases(phases: list[Phase], renamed: dict[int, int]) -> list[Phase]:
    """For another graph. Nodes that it lacks are left out."""
    return [each._replace(nodes=[renamed[node] for node in each.nodes if node in renamed]) for each in phases]
