"""The format `flatzinc`. The request holds the file's text, which the solver reads."""

from schemas.formats.format import Format, Imported
from solver import Fault, ProblemError


class FlatZinc(Format):
    name = "flatzinc"
    extension = "fzn"

    def read(self, file: bytes, *, skip_unknown: bool) -> Imported:
        if skip_unknown:
            raise ProblemError(Fault("", "A FlatZinc model's constraints cannot be skipped."))
        return Imported({"flatzinc": file.decode("utf-8-sig", "replace")}, [])  # only comments and strings pass ASCII
