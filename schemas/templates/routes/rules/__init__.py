"""Every kind of rule for routes."""

from schemas.templates.routes.rules.assignments import Avoid, Only, Served
from schemas.templates.routes.rules.balance import Balance
from schemas.templates.routes.rules.effort import Distance, Duration
from schemas.templates.routes.rules.kind import RoutesRule
from schemas.templates.routes.rules.lateness import Late, Overtime

_ALL: list[type[RoutesRule]] = [Served, Distance, Duration, Late, Overtime, Balance, Avoid, Only]

KINDS = {rule.kind: rule for rule in _ALL}
