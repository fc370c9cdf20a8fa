"""Explains YAML's syntax errors in terms of what people mistype."""

from __future__ import annotations

import re

import yaml

from interlock_fv.source.decoding import locate
from interlock_fv.source.errors import InputError, Location, refuse

# What YAML forbids, and the separators that it takes for line ends although editors do not show them so.
_INVISIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_LOOKALIKES = {"\u3000": " ", "\xa0": " ", "：": ":", "，": ",", "｛": "{", "｝": "}", "“": '"', "”": '"'}
_FALSE_COLON = re.compile(" *\\w+(：|:[\u3000\xa0])")
_REMEDIES = (
    ("nesting", "check the brackets"),
    ("quoted scalar", "close the quotes; inside double quotes, write a backslash twice"),
    ("flow mapping", "close each { with }, put commas between its entries and a space after each colon"),
    ("flow sequence", "close each [ with ] and put commas between its items"),
    ("simple key", "write `key: value`, with a space after the colon"),
    ("mapping values", "check the indentation and the line before; put quotes round text that contains ': '"),
    ("block", "indent the entries of one level by the same number of spaces, and check the brackets and quotes"),
)


def check_characters(text: str, file: str) -> None:
    if found := _INVISIBLE.search(text):
        cause = f"the file contains the invisible character U+{ord(found[0]):04X}"
        raise refuse(locate(text, found.start(), file), cause, "remove it, and save the file as plain UTF-8 text")


def syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> InputError:
    lines = text.removesuffix("\n").split("\n")
    mark, opened = error.problem_mark, error.context_mark
    context = error.context or ""
    # The parser notices these only further on, often at the end of the file.
    if opened and (mark is None or mark.line >= len(lines) or "simple key" in context):
        mark = opened
    row, column = (min(mark.line, len(lines) - 1), mark.column) if mark else (0, 0)
    cause = f"not valid YAML: {error.problem}"
    if context and opened and opened.line != row:
        cause += f" {context} that begins on line {opened.line + 1}"
    remedy = _remedy(f"{context} {error.problem}", lines[row])
    # A line whose colon is not YAML's runs on into the next one, and the parser stumbles only there.
    if row and (slip := _FALSE_COLON.match(lines[row - 1])):
        return refuse(Location(file, row, slip.start(1) + 1), cause, lookalike_remedy(slip[1]))
    return refuse(Location(file, row + 1, column + 1), cause, remedy)


def lookalike_remedy(text: str) -> str:
    """What to do about a character that only looks like YAML's punctuation, or nothing if the text has none."""
    wrong = next((character for character in _LOOKALIKES if character in text), "")
    return wrong and f"replace '{wrong}' (U+{ord(wrong):04X}) with a plain '{_LOOKALIKES[wrong]}'"


def _remedy(problem: str, line: str) -> str:
    if re.match(r" *\t", line) or "'\\t'" in problem:
        return "use spaces, not tabs"
    if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
        return "resolve the merge conflict"
    if line.startswith("```"):
        return "remove the lines of backticks, which are Markdown"
    usual = (remedy for clue, remedy in _REMEDIES if clue in problem)
    return lookalike_remedy(line) or next(usual, "put quotes round a name that begins with punctuation")
