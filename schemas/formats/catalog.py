"""The formats, by name."""

from schemas.formats.fet.format import Fet
from schemas.formats.flatzinc import FlatZinc
from schemas.formats.format import Format, SourceFormat
from schemas.formats.xlsx.format import Xlsx

FORMATS: dict[str, Format] = {each.name: each for each in (Fet(), FlatZinc(), Xlsx())}
BY_EXTENSION = {each.extension: each for each in FORMATS.values()}
SOURCE_FORMATS = {name: each for name, each in FORMATS.items() if isinstance(each, SourceFormat)}
