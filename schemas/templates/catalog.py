"""The templates that there are."""

from schemas.templates.template import Template

_ALL: list[type[Template]] = []

TEMPLATES = {template.name: template for template in _ALL}
