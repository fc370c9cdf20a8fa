"""JSON keeps its numbers as typed, finds its values again, and stops at its limits."""

import pytest

from interlock_fv.source import jsontree
from interlock_fv.source.errors import InputError
from interlock_fv.source.jsontree import JsonDocument

TEXT = '{"a": ["]}\\"[", {"b": 0.1}],\n\t"c": {"d": [], "e": 1e400}}'


def test_a_value_is_found_past_brackets_in_strings_and_an_absent_one_by_its_owner():
    document = JsonDocument(TEXT, "f")
    assert (document.root["a"][1]["b"], document.root["c"]["e"]) == ("0.1", "1e400")
    places = [document.locate(*trail)[1:] for trail in (("a", 1, "b"), ("c", "e"), ("c", "d", 3), ("c", "e", "x"))]
    assert places == [(1, 23), (2, 22), (2, 13), (2, 22)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT.replace('"e"', '"d"'), "f:2:22: repeated key 'd'"),
        (TEXT.replace('"b": 0.1', '"b": 1, "b": 2')[:-1], "cut short"),
        ("[" * 65 + "]" * 65, "nested more than 64"),
        ('["\\\\", ' + '{"a":' * 100_000, "nested more than 64"),
    ],
    ids=["repeat", "repeat and cut", "lists", "objects"],
)
def test_faults(text: str, message: str):
    with pytest.raises(InputError, match=message):
        JsonDocument(text, "f")


def test_brackets_in_strings_are_not_nesting_and_values_are_limited(monkeypatch: pytest.MonkeyPatch):
    assert JsonDocument('["", "\\"' + "[" * 100 + '"]', "f").root[1] == '"' + "[" * 100
    monkeypatch.setattr(jsontree, "MOST_VALUES", 2)
    with pytest.raises(InputError, match="more than 2 values"):
        JsonDocument("[1, 2, 3, 4]", "f")
