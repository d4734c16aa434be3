import pytest

from solver.portfolio import opening


@pytest.fixture
def straight_to_the_race(monkeypatch):
    import solver.engines.cp_sat.library  # noqa: F401  # once here, not in every child

    monkeypatch.setattr(opening, "backtrack", lambda model, monitor: False)
    monkeypatch.setattr(opening, "count", lambda model, monitor: False)
    monkeypatch.setattr(opening, "repair", lambda model, monitor: None)
