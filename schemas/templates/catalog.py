"""Every template, by name."""

from schemas.templates.roster.template import Roster
from schemas.templates.routes.template import Routes
from schemas.templates.schedule.template import Schedule
from schemas.templates.template import Template
from schemas.templates.timetable.template import Timetable

_ALL: list[type[Template]] = [Timetable, Roster, Schedule, Routes]

TEMPLATES = {template.name: template for template in _ALL}
