import pytest

from tests.solving import solve_json

PLACES = {
    "/data/tasks/1/family": lambda word: {"family": word},
    "/data/tasks/1/tags/0": lambda word: {"tags": [word]},
    "/data/tasks/1/machines/0": lambda word: {"machines": [word]},
}


def warnings_for(fields, *words):
    tasks = [{"id": number, "duration": 1, **fields(word)} for number, word in enumerate(words)]
    return solve_json({"template": "schedule", "data": {"tasks": tasks}})["warnings"]


@pytest.mark.parametrize("pointer", PLACES)
@pytest.mark.parametrize("other", ["Steel", " steel ", "steel.", "\uff53teel"])
def test_a_second_spelling_of_an_undeclared_word_is_warned_of_once(pointer, other):
    [warning] = warnings_for(PLACES[pointer], "steel", other, other)
    assert warning["pointer"] == pointer
    assert 'looks like "steel", but they count as two' in warning["detail"]


@pytest.mark.parametrize("fields", PLACES.values())
def test_words_that_plainly_differ_get_no_warning(fields):
    assert warnings_for(fields, "steel", "steel", "steel 2", "1.1", "11") == []
