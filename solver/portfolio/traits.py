"""What kind of problem a model is, as far as its structure tells."""

from solver.analysis.analysis import Analysis
from solver.model.instances import Source
from solver.model.model import Model
from solver.model.operators import Op

_HUGE_NODES = 2_000_000
_SAMPLE = 200
_SMALLEST_TIMETABLE = 100  # variables
_SMALLEST_REPAIR = 100


def is_huge(model: Model) -> bool:
    """Too large to translate for CP-SAT as a whole."""
    return model.graph.size > _HUGE_NODES


def is_colouring(model: Model) -> bool:
    """Whether its constraints mostly say that two things differ."""
    conditions = model.instances.condition.to_list()
    sample = [model.graph.op_of(node) for node in conditions[:: 1 + len(conditions) // _SAMPLE]]
    return 2 * sample.count(Op.NOT_EQUAL) > len(sample)


def is_placement(model: Model) -> bool:
    """Whether its variables are kept apart in groups, as a timetable's lessons are."""
    timetabling = Analysis(model).timetabling
    return timetabling is not None and 2 * timetabling.item_count > model.variable_count()


def is_timetable(model: Model) -> bool:
    """A placement on which annealing's ejection search is far quicker than any complete engine."""
    timetabling = Analysis(model).timetabling if model.variable_count() >= _SMALLEST_TIMETABLE else None
    if timetabling is None or len(timetabling.maintained) < 2 or not timetabling.has_optional_items:
        return False
    return 2 * timetabling.item_count > model.variable_count()


def is_repair(model: Model) -> bool:
    """Whether most variables have a start that costs something to leave, and there are too many to just try."""
    return 2 * len(model.start) > model.variable_count() >= _SMALLEST_REPAIR and bool(change_costs(model))


def change_costs(model: Model) -> list[tuple[int, int]]:
    """The level and the weight of each."""
    instances = model.instances
    if not (sources := {number for number, source in enumerate(instances.sources) if is_of_change(source)}):
        return []
    rows = zip(instances.source.to_list(), instances.level.to_list(), instances.weight.to_list(), strict=True)
    return [(level, weight) for source, level, weight in rows if source in sources and weight]


def is_of_change(source: Source) -> bool:
    return (source.origin or source.pointer).startswith("/change_cost")
