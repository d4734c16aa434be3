"""The format `xlsx`."""

import io
import zipfile

from schemas.formats.format import Format, Imported

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Xlsx(Format):
    name = extension = "xlsx"

    def unpacked_size(self, file: bytes) -> int:
        """As the archive declares it. `zipfile` never gives more of a part than that."""
        try:
            return sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(file)).infolist())
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            return len(file)  # reading it says what is wrong

    def read(self, file: bytes, *, skip_unknown: bool) -> Imported:
        # The one is slow to import, and the other needs the request's schema, which lists the formats.
        from schemas.formats.xlsx.loading import read_sheets
        from schemas.formats.xlsx.reading import read_request

        return read_request(read_sheets(file), skip_unknown=skip_unknown)
