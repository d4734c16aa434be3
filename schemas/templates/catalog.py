"""The templates that there are."""

from schemas.templates.roster.template import Roster
from schemas.templates.schedule.template import Schedule
from schemas.templates.template import Template

_ALL: list[type[Template]] = [Schedule, Roster]

TEMPLATES = {template.name: template for template in _ALL}
