"""Distances and times between places, from matrices or from coordinates."""

from collections.abc import Callable
from functools import cached_property
from math import asin, ceil, cos, dist, radians, sin
from typing import Any

from schemas.templates.clock import LATEST_TIME
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.routes.records import Place

Matrix = list[list[Any]]

NO_WAY = 4 * LATEST_TIME  # the time between places that no road joins

_EARTH_DIAMETER = 12_742_017  # metres, on average
_SCALES = 1, 10, 100, 1000  # a distance counts to three decimals at most
_NOISE = 1e-9  # of a float, which must not round a time up


class Travel:
    """`distances` and `times` are whole numbers, by the places' order. A distance is `scale` times the user's."""

    def __init__(self, given: dict[str, Any], places: list[Place], diagnostics: Diagnostics) -> None:
        self._given, self._places = given, places
        self.index = {place: index for index, place in enumerate(places)}
        for key in ("distance", "duration"):
            _check_shape(given.get(key), f"/data/travel/{key}", len(places), diagnostics)
        if "distance" not in given and "duration" not in given:
            for index, place in enumerate(places):
                if place.lat is None:
                    detail = f'{place.name} needs "lat" and "lon", since "travel" has no matrix.'
                    diagnostics.fault(f"/data/places/{index}", detail)

    def distance(self, origin: Place | None, destination: Place | None) -> int:
        """In units of 1 / `scale`."""
        return (
            0
            if origin is None or destination is None
            else int(self.distances[self.index[origin]][self.index[destination]])
        )

    def time(self, origin: Place | None, destination: Place | None) -> int:
        return (
            0 if origin is None or destination is None else int(self.times[self.index[origin]][self.index[destination]])
        )

    def shown(self, distance: int) -> float:
        """In the user's unit."""
        return distance // self.scale if distance % self.scale == 0 else distance / self.scale

    @cached_property
    def scale(self) -> int:
        if self._lengths is None:
            return _SCALES[-1]
        decimals = {entry for row in self._lengths if not _is_whole(row) for entry in row if entry}
        fits = (each for each in _SCALES if all(round(entry * each) / each == entry for entry in decimals))
        return next(fits, _SCALES[-1])

    @cached_property
    def distances(self) -> Matrix:
        if self._lengths is None:
            return self._straight_lines()
        scale = self.scale
        return _converted(self._lengths, lambda entry: round(entry * scale), 0, keeps_whole=scale == 1)

    @cached_property
    def times(self) -> Matrix:
        given = self._given
        source = given.get("duration") or given.get("distance") or self.distances
        factor = 1 / 60 if given.get("unit") == "seconds" else 60 / given.get("speed", 60)
        factor /= self.scale if self._lengths is None else 1
        times = _converted(source, lambda entry: min(ceil(entry * factor - _NOISE), LATEST_TIME), NO_WAY, factor == 1)
        for origin, row in enumerate(given.get("distance", ()) if "duration" in given else ()):
            if None in row:
                times[origin] = [NO_WAY if way is None else time for way, time in zip(row, times[origin], strict=True)]
        return times

    @cached_property
    def has_gaps(self) -> bool:
        return any(NO_WAY in row for row in self.times)

    @cached_property
    def longest_time(self) -> int:
        """Of the legs that can be driven."""
        rows = ([time for time in row if time != NO_WAY] for row in self.times) if self.has_gaps else self.times
        return max((max(row, default=0) for row in rows), default=0)

    def quickest(self, place: Place | None, is_origin: bool) -> list[int]:
        """The least time from that place to each, or to it from each, by way of any others."""
        if place is None:
            return [0] * len(self._places)
        import numpy as np  # slow to import, and seldom needed

        times: Any = np.array(self.times) if is_origin else np.array(self.times).T
        least = times[self.index[place]]
        while ((shorter := np.minimum(least, (least[:, None] + times).min(axis=0))) < least).any():
            least = shorter
        found: list[int] = least.tolist()
        return found

    @property
    def _lengths(self) -> Matrix | None:
        lengths: Matrix | None = self._given.get("distance", self._given.get("duration"))
        return lengths

    def _straight_lines(self) -> Matrix:
        """In metres along the great circle, from the chord between two points on a sphere of diameter 1."""
        angles = [(radians(place.lat or 0), radians(place.lon or 0)) for place in self._places]
        points = [(cos(lat) * cos(lon) / 2, cos(lat) * sin(lon) / 2, sin(lat) / 2) for lat, lon in angles]
        return [[round(_EARTH_DIAMETER * asin(min(1, dist(one, other)))) for other in points] for one in points]


def _is_whole(row: list[Any]) -> bool:
    return set(map(type, row)) <= {int}


def _converted(matrix: Matrix, convert: Callable[[float], int], no_way: int, keeps_whole: bool) -> Matrix:
    return [
        row if keeps_whole and _is_whole(row) else [no_way if entry is None else convert(entry) for entry in row]
        for row in matrix
    ]


def _check_shape(matrix: Matrix | None, pointer: str, count: int, diagnostics: Diagnostics) -> None:
    if matrix is not None and len(matrix) != count:
        diagnostics.fault(pointer, f"Must have a row for each of the {count} places, not {len(matrix)}.")
        return
    for index, row in enumerate(matrix or ()):
        if len(row) != count:
            diagnostics.fault(
                f"{pointer}/{index}", f"Must have an entry for each of the {count} places, not {len(row)}."
            )
