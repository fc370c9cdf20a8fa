"""YAML is read as typed, with positions, by either of PyYAML's parsers."""

import gc

import pytest
import yaml

from interlock_fv.source.errors import InputError, Location
from interlock_fv.source.yamltree import Mapping, Scalar, as_record, parse_yaml


@pytest.fixture(autouse=True, params=["C", "Python"])
def parser(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch):
    if request.param == "Python":
        monkeypatch.delattr(yaml, "CSafeLoader", raising=False)


def plain(node):
    if isinstance(node, Mapping):
        return {key: plain(value) for key, value in node.entries.items()}
    return node.text if isinstance(node, Scalar) else [plain(item) for item in node.items]


def test_text_is_kept_as_typed_with_its_position():
    root = parse_yaml("010: on\n北浜: [1:30, '~', !!str 1]\n", "f")
    assert plain(root) == {"010": "on", "北浜": ["1:30", "~", "1"]}
    assert root.entries["北浜"].items[1] == Scalar("~", Location("f", 2, 12), "'")
    assert root.keys["北浜"] == Location("f", 2, 1)


def test_own_keys_win_a_merge_and_then_the_earlier_source():
    root = parse_yaml("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}\nd: {'<<': *a}", "f")
    assert plain(root)["c"] == {"x": "3", "y": "1", "z": "2"}
    assert list(plain(root)["d"]) == ["<<"]


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
CHAIN = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(100))
REFUSED = {
    "repeated key 'a' (first on line 1)": ("a: 1\nb: 2\n'a': 3", 3),
    "repeated key '<<'": ("a: &a {x: 1}\nb: {<<: *a, <<: *a}", 2),
    "empty": ("# nothing\n", 1),
    "only comments": ("---\n", 1),
    "second YAML document": ("a: 1\n---\na: 2", 2),
    "a key is a list": ("a: 1\n[b]: 2", 2),
    "tag !!float": ("a: !!float 1", 1),
    "did you mean 'std'": ("a: &std 1\nb: *sdt", 2),
    "inside its own anchor": ("a: &a 1\nb: &a [*a]", 2),
    "merge only mappings": ("<<: 1", 1),
    "aliases stand for more": (LAUGHS, 18),
    "check the brackets": ("[" * 100_000, 1),
    "64 deep": (CHAIN, 64),
    "not tabs": ("a:\n\tb: 1", 2),
    "close each {": ("a: 1\nb: {x: 1\n", 2),
    "close the quotes": ('a: "x\nb: 1\n', 1),
    "space after the colon": ("a: 1\nb:2\nc: 3", 2),
    "U+00A0": ("a:\xa01\nb: 2", 1),
    "U+2028": ("a: 1\n# hidden\u2028b: 2", 2),
    "U+0000": ("a: \0", 1),
    "Markdown": ("```yaml\na: 1\n```", 1),
    "escape": ('a: "\\UFFFFFFFF"', 1),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_give_line_and_cause(message: str):
    text, line = REFUSED[message]
    with pytest.raises(InputError) as raised:
        parse_yaml(text, "f")
    [fault] = raised.value.faults
    assert message in str(fault)
    assert fault.location.line == line
    assert gc.isenabled()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{lenght: 1}", "did you mean 'length'"),
        ("{length: 1,5}", "a comma ends a value"),
        ("{length:1}", "space after the colon"),
        ("{}", "edge has no 'length'"),
    ],
)
def test_a_wrong_key_gets_one_message(text: str, message: str):
    with pytest.raises(InputError, match=message) as raised:
        as_record(parse_yaml(text, "f"), "edge", ["length"])
    assert len(raised.value.faults) == 1
