"""JSON within limits, with numbers kept as typed, and a way to find the line of any value afterwards."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from typing import Any, TypeAlias

from interlock_fv.source.errors import Location, refuse

MOST_DEPTH = 64
MOST_VALUES = 50_000_000

# The keys and indices that lead from the top of a document to one of its values.
Trail: TypeAlias = tuple[str | int, ...]

_ESCAPE = re.compile(rb"\\.", re.DOTALL)
_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{}'))
_LEVELS = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_BETWEEN = re.compile(r"[\s,:]*")


class Number(str):
    """A number's text, so that nothing is lost to binary floating point."""

    __slots__ = ()


class _RepeatedKeyError(Exception):
    pass


def check_json_limits(text: str, file: str) -> None:
    """Refuse, before any parsing, what would exhaust the stack or the memory."""
    if text.count(",") > MOST_VALUES:
        raise refuse(Location(file), f"the file has more than {MOST_VALUES:,} values", "export a smaller area")
    marks = _ESCAPE.sub(b"", text.encode("utf-8", "replace")).translate(None, _NOT_MARKS).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    if any(map(MOST_DEPTH.__lt__, accumulate(map(_LEVELS.__getitem__, brackets)))):
        raise refuse(Location(file), f"lists and objects are nested more than {MOST_DEPTH} deep", "check the brackets")


class JsonDocument:
    """A parsed file. Raises `InputError` for bad syntax, a repeated key or a limit."""

    def __init__(self, text: str, file: str) -> None:
        check_json_limits(text, file)
        self.file = file
        self._text = text
        self._offsets: dict[int, dict[str | int, int]] = {}
        self._skipper = json.JSONDecoder(parse_float=str, parse_int=str)
        self._strict = json.JSONDecoder(
            object_pairs_hook=_object, parse_float=Number, parse_int=Number, parse_constant=Number
        )
        try:
            self.root: Any = self._parse()
        except json.JSONDecodeError as error:
            cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
            remedy = "the file is cut short: export it again" if cut_short else "check the commas, quotes and brackets"
            raise refuse(self._place(error.pos), f"not valid JSON: {error.msg.removesuffix(' at')}", remedy) from None

    def _parse(self) -> Any:
        try:
            return self._strict.decode(self._text)
        except _RepeatedKeyError as error:
            self._skipper.decode(self._text)  # the search for the place needs sound syntax
            at = self._place(self._repeat_in(self._next(0)))
            raise refuse(at, f"repeated key '{error.args[0][:40]}'", "rename or remove one of the two") from None

    def locate(self, *trail: str | int) -> Location:
        """Where the value stands; if it is absent, the innermost one on the way to it that is there."""
        offset = self._next(0)
        for step in trail:
            if offset not in self._offsets:
                self._offsets[offset] = dict(self._members(offset))
            if step not in self._offsets[offset]:
                break
            offset = self._offsets[offset][step]
        return self._place(offset)

    def _members(self, offset: int) -> Iterator[tuple[str | int, int]]:
        """The key or index, and the offset, of each value in the object or list at `offset`."""
        opener, index = self._text[offset], 0
        if opener not in "[{":
            return
        offset = self._next(offset + 1)
        while self._text[offset] not in "]}":
            key: str | int = index
            if opener == "{":
                key, offset = self._skipper.raw_decode(self._text, offset)
                offset = self._next(offset)
            yield key, offset
            offset, index = self._next(self._skipper.raw_decode(self._text, offset)[1]), index + 1

    def _repeat_in(self, offset: int) -> int:
        seen = set()
        for key, start in self._members(offset):
            if key in seen:
                return start
            seen.add(key)
            try:
                self._strict.raw_decode(self._text, start)
            except _RepeatedKeyError:
                return self._repeat_in(start)
        return offset

    def _next(self, offset: int) -> int:
        found = _BETWEEN.match(self._text, offset)
        return found.end() if found else offset

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self._text))]

    def _place(self, offset: int) -> Location:
        line = bisect_right(self._line_starts, offset)
        return Location(self.file, line, offset - self._line_starts[line - 1] + 1)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise _RepeatedKeyError(key)
        found[key] = value
    return found
