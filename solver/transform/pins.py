"""Pins as domains of one value, so that no engine searches what may not move."""

from solver.language.expansion import Expansion
from solver.model.domain import range_domain, real_domain
from solver.model.model import Model


def with_pins_fixed(model: Model, expansion: Expansion) -> Model:
    """The model has the expansion's variables. What the past rules out goes too."""
    if not expansion.pins and expansion.past_domains is None:
        return model
    domains = list(expansion.past_domains or model.domains)
    for variable, value in expansion.pins.items():
        domain = domains[variable]
        domains[variable] = real_domain(value, value) if domain.is_real else range_domain(value, value, domain.labels)
    return model.narrowed(domains)
