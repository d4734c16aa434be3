"""The kinds of rule that a roster takes. Each class has its keys and writes its constraints."""

from schemas.templates.roster.rules.balance import Balance
from schemas.templates.roster.rules.company import Apart, With
from schemas.templates.roster.rules.contract import Contract
from schemas.templates.roster.rules.fairness import Fair
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.roster.rules.requests import Avoid, Want
from schemas.templates.roster.rules.runs import OffRun, WorkRun
from schemas.templates.roster.rules.spacing import NotAfter, Rest
from schemas.templates.roster.rules.staffing import Cover, Ideal, Mix
from schemas.templates.roster.rules.totals import HoursWorked, ShiftsWorked
from schemas.templates.roster.rules.wages import Cost
from schemas.templates.roster.rules.weekends import Weekends, WholeWeekends

_ALL: list[type[RosterRule]] = [
    *(Cover, Ideal, Mix, With, Apart, Avoid, Want, Rest, NotAfter, HoursWorked, ShiftsWorked, Contract),
    *(WorkRun, OffRun, Weekends, WholeWeekends, Balance, Fair, Cost),
]

KINDS = {each.kind: each for each in _ALL}
