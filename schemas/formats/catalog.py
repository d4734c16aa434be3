"""The formats, by name."""

from schemas.formats.fet.format import Fet
from schemas.formats.format import Format, SourceFormat

FORMATS: dict[str, Format] = {each.name: each for each in (Fet(),)}
BY_EXTENSION = {each.extension: each for each in FORMATS.values()}
SOURCE_FORMATS = {name: each for name, each in FORMATS.items() if isinstance(each, SourceFormat)}
