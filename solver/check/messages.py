"""Fills the blanks of a constraint's message."""

import re
from typing import Any

from solver.language.faults import quote
from solver.model.instances import Source

_BLANK = re.compile(r"\{([^{}]*)\}(?:((?: [^\W\d]+)+)\(s\))?")  # "{actual} gap(s)" agrees with its number


def message_of(source: Source, at: dict[str, Any], measured: dict[str, Any]) -> str | None:
    blanks = with_names(source, at) if source.kind == "constraint" else {}
    if not measured:
        return source.message and filled(source.message, blanks)
    figures = measured | {"excess": abs(measured["actual"] - measured["limit"])}
    message = source.figure_message or (
        source.message and f"{source.message} ({{actual}}, against a limit of {{limit}})"
    )
    return message and filled(message, blanks | {name: _rounded(number) for name, number in figures.items()})


def with_names(source: Source, at: dict[str, Any]) -> dict[str, Any]:
    return {variable: _named(value, source.names.get(variable, {})) for variable, value in at.items()}


def filled(message: str, blanks: dict[str, Any]) -> str:
    def fill(blank: re.Match[str]) -> str:
        if blank[1] not in blanks:
            return blank[0]
        value = blanks[blank[1]]
        things = blank[2] + "s" * (value != 1) if blank[2] else ""
        return (value if isinstance(value, str) else quote(value)) + things

    return _BLANK.sub(fill, message)


def _named(value: Any, names: dict[str, str]) -> Any:
    return [_named(each, names) for each in value] if isinstance(value, list) else names.get(str(value), value)


def _rounded(number: float) -> float:
    """To two decimals, or to two digits if it is smaller than that shows."""
    rounded = round(number, 2) if abs(number) >= 0.1 else float(f"{number:.2g}")
    return int(rounded) if rounded == int(rounded) else rounded
