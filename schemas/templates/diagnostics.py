"""What is wrong or doubtful in a template's records, gathered so that all of it is reported at once."""

from schemas.templates.spellings import Spellings
from solver.errors import MOST_FAULTS, Fault, ProblemError


class Diagnostics:
    def __init__(self) -> None:
        self.declared_tags = Spellings()  # these are no slips, although no record may have them
        self.faults: list[Fault] = []
        self.ambiguities: list[Fault] = []
        self.warnings: list[Fault] = []

    def fault(self, pointer: str, detail: str) -> None:
        _add(self.faults, Fault(pointer, detail))
        if len(self.faults) == MOST_FAULTS:
            self.raise_faults()

    def ambiguity(self, pointer: str, detail: str) -> None:
        """A fault that refuses a request, but leaves its records readable, so that a stored job still exports."""
        _add(self.ambiguities, Fault(pointer, detail))

    def warn(self, pointer: str, detail: str) -> None:
        """Only for what leaves the plan right."""
        _add(self.warnings, Fault(pointer, detail))

    def raise_faults(self) -> None:
        if self.faults:
            self.raise_all()

    def raise_all(self) -> None:
        if found := self.faults + self.ambiguities:
            raise ProblemError(*found[:MOST_FAULTS])


def _add(faults: list[Fault], fault: Fault) -> None:
    if len(faults) < MOST_FAULTS and fault not in faults:
        faults.append(fault)
