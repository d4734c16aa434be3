import json

import pytest

from schemas.json_text import UnreadableError, read_json

DOCUMENT = {"name": "Расписание 時間割 🙂", "n": [1, 2.5]}
TEXT = json.dumps(DOCUMENT, ensure_ascii=False, indent=1)


def fault_in(raw):
    with pytest.raises(UnreadableError) as caught:
        read_json(raw if isinstance(raw, bytes) else raw.encode(), 64)
    return caught.value.faults[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_with_crlf_reads_alike_and_is_passed_on_as_utf_8(encoding):
    document, text = read_json(TEXT.replace("\n", "\r\n").encode(encoding), 64)
    assert document == json.loads(text.decode()) == DOCUMENT


def test_an_escaped_surrogate_pair_is_one_character():
    assert read_json(json.dumps(DOCUMENT).encode(), 64)[0] == DOCUMENT


@pytest.mark.parametrize(
    ("text", "pointer", "detail"),
    [
        ('{"a": [0, {"b": 1,\n "b": 2}]}', "/a/1/b", 'Line 2, column 2: duplicate key "b"'),
        ('{"a": "a", "b": {"a": 1}, "\\u0061": 2}', "/a", 'Line 1, column 27: duplicate key "a"'),
        ('{"a/b": [1, NaN]}', "/a~1b/1", "Line 1, column 13: NaN is not a JSON number"),
        ('{"a": "NaN", "b": -Infinity}', "/b", "Line 1, column 19: -Infinity is not a JSON number"),
        ('{"a": 1e999}', "/a", "Line 1, column 7: this number is too large"),
        ('{"a": ' + "9" * 5000 + "}", "/a", "Line 1, column 7: this number is too large"),
        ('{"a": "\\ud800"}', "/a", "Line 1, column 7: this string holds half of a surrogate pair"),
        ('{"a": [1, 2,\n]}', "", "Line 1, column 12: a trailing comma"),
        ('{"a": 1,}', "", "Line 1, column 8: a trailing comma"),
        ("{“a”: 1}", "", "Line 1, column 2: a curly quote"),
        ("{'a': 1}", "", "Line 1, column 2: a single quote"),
        ('{"a": 1 // one\n}', "", "Line 1, column 9: a comment"),
        ("```json\n{}\n```", "", "Line 1, column 1: a Markdown fence"),
        ('{"a": True}', "", "Line 1, column 7: JSON spells these true"),
        ('{"a":\u00a01}', "", "Line 1, column 6: an invisible character (U+00A0)"),
        ('{"a": [1', "", "Line 1, column 9: the text ends too soon"),
        ("", "", "Line 1, column 1: there is no text"),
        ('{\n"a": "é"}'.encode("cp1252"), "", "Line 2, column 7: the text is not valid UTF-8"),
        (b"\x1f\x8b\x08\x00", "", "This is gzip data"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_fault_is_named_with_its_place(text, pointer, detail):
    fault = fault_in(text)
    assert (fault.pointer, fault.detail[: len(detail)]) == (pointer, detail)


def test_nesting_of_64_is_read_and_any_more_is_refused():
    assert read_json(b"[" * 64 + b"]" * 64, 64)[0]
    for depth in (65, 100_000):
        assert (
            "column 65: nested more than 64 deep (ARCWISE_MAX_JSON_DEPTH)" in fault_in("[" * depth + "]" * depth).detail
        )
