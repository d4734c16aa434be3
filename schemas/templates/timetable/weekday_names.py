"""Which weekdays a timetable's days are, by their ids."""

import re
import unicodedata

from schemas.templates.records import Id

_LANGUAGES = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "mandag tisdag onsdag torsdag fredag lordag sondag",
    "luni marti miercuri joi vineri sambata duminica",
    "poniedziałek wtorek sroda czwartek piatek sobota niedziela",
    "pazartesi sal\u0131 carsamba persembe cuma cumartesi pazar",
    "senin selasa rabu kamis jumat sabtu minggu",
)
_INITIALS = {"m": 0, "t": 1, "w": 2, "r": 3, "f": 4}


def weekdays_of(days: list[Id]) -> list[int | None]:
    """From 0 for Monday, in the language that knows the most of them: "Mon", "Mittwoch" or "Week B, Fri"."""
    readings = ([_weekday(str(day), language.split()) for day in days] for language in _LANGUAGES)
    return max(readings, key=lambda found: len(found) - found.count(None))


def _weekday(day: str, names: list[str]) -> int | None:
    plain = "".join(each for each in unicodedata.normalize("NFKD", day) if not unicodedata.combining(each))
    if plain.lower() in _INITIALS:
        return _INITIALS[plain.lower()]
    for word in re.findall(r"[^\W\d_]{2,}", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).lower()):
        found = [names.index(word)] if word in names else [n for n, name in enumerate(names) if name.startswith(word)]
        if len(found) == 1:
            return found[0]
    return None
