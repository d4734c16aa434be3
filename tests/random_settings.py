"""A solver's settings, drawn from what the registry says it accepts."""

from solver.registry import SOLVERS
from solver.settings import describe_settings

NUMBERS = {int: [0, 1, 2, 3, 5, 20], float: [0.0, 0.01, 0.3, 0.9, 1.0, 2.5, 40.0]}


def solvers_of_kind(*kinds):
    return [name for name, solver in SOLVERS.items() if solver.kind in kinds]


def is_within_bounds(setting, number):
    return (
        (setting.minimum is None or number >= setting.minimum)
        and (setting.above is None or number > setting.above)
        and (setting.maximum is None or number <= setting.maximum)
    )


def sample_values(setting):
    if setting.type is bool:
        return [*setting.choices, False, True]
    numbers = [number for number in NUMBERS.get(setting.type, []) if is_within_bounds(setting, number)]
    return [*setting.choices, *numbers] or [setting.default]


def random_solver(rng, name, share=0.7):
    """The `solver` of a request. Each setting is given with the probability `share`."""
    settings = [setting for setting in describe_settings(SOLVERS[name].settings) if rng.random() < share]
    return {"name": name} | {setting.name: rng.choice(sample_values(setting)) for setting in settings}
