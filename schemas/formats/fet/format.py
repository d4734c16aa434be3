"""The format `fet`."""

from schemas.formats.fet.document import Document
from schemas.formats.fet.locking import lock
from schemas.formats.fet.reading import read
from schemas.formats.format import Imported, Json, SourceFormat
from solver.language.garbage import without_garbage_collection


class Fet(SourceFormat):
    name = extension = "fet"
    media_type = "application/xml"

    @without_garbage_collection()
    def read(self, file: bytes, *, skip_unknown: bool) -> Imported:
        return read(Document(file), skip_unknown=skip_unknown)

    def write(self, source: bytes, request: Json, result: Json) -> bytes:
        return lock(Document(source), result["rows"])
