"""What a file format provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

from solver import Fault

Json = dict[str, Any]


@dataclass(frozen=True)
class Imported:
    request: Json
    warnings: list[Fault]


class Format(ABC):
    name: ClassVar[str]  # in `?format=`
    extension: ClassVar[str]  # without the dot

    def unpacked_size(self, file: bytes) -> int:
        return len(file)

    @abstractmethod
    def read(self, file: bytes, *, skip_unknown: bool) -> Imported:
        """Raises ProblemError. With `skip_unknown`, a rule that is not understood is a warning instead."""


class SourceFormat(Format):
    """One whose file is kept with the job, so that a solution can be written back into it."""

    media_type: ClassVar[str]

    @abstractmethod
    def write(self, source: bytes, request: Json, result: Json) -> bytes:
        """The file that `request` was read from, with the result's solution in it. Raises ProblemError."""
