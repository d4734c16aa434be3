"""The templates that there are."""

from schemas.templates.schedule.template import Schedule
from schemas.templates.template import Template

_ALL: list[type[Template]] = [Schedule]

TEMPLATES = {template.name: template for template in _ALL}
