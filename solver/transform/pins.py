"""Pins as domains of one value, so that no engine searches what may not move."""

from typing import Any

from solver.model.domain import range_domain, real_domain
from solver.model.model import Model


def with_pins_fixed(model: Model, pins: dict[int, Any]) -> Model:
    if not pins:
        return model
    domains = list(model.domains)
    for variable, value in pins.items():
        domain = domains[variable]
        domains[variable] = real_domain(value, value) if domain.is_real else range_domain(value, value, domain.labels)
    return model.narrowed(domains)
