"""Times and durations as a message gives them."""

from schemas.templates.clock import Clock


def spoken(duration: int, clock: Clock | None) -> str:
    if clock is None:
        return f"{duration:,}"
    hours, minutes = divmod(duration, 60)
    if hours and minutes:
        return f"{hours:,} h {minutes} min"
    count, unit = (hours, "hour") if hours else (minutes, "minute")
    return f"{count:,} {unit}{'s' * (count != 1)}"
