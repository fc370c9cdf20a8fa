"""Reads a study's numbers, each of which may be a product of named values that differ between line sections."""

from __future__ import annotations

import re
from collections.abc import Iterable

from interlock_fv.formats.assumed import ASSUMED, unmarked
from interlock_fv.formats.decimals import parse_decimal
from interlock_fv.formats.fields import Fields
from interlock_fv.safety.risk.study import Assumed, Figure
from interlock_fv.source.errors import Location, suggest
from interlock_fv.source.yamltree import Node, Scalar

REST = "rest"
_NAME = re.compile(r"[^\W\d]\w*")
MOST = 1e18
_HOW = "write a number of 0 or more, such as 0.5 or 3.2e-8, or a product, such as 2 * riders, with no unit or comma"


class Figures:
    """A faulty number is recorded in `fields`, and read as None."""

    def __init__(self, fields: Fields, sections: Iterable[str]) -> None:
        self._fields = fields
        self._values: dict[str, dict[str, float | None]] = {section: {} for section in sections}
        self._unused: dict[str, Location] = {}
        self._used: set[str] = set()
        self.assumed: list[Assumed] = []

    def define(self, node: Node | None, section: str | None = None) -> None:
        """Named values: a section's own, or else those of all sections."""
        for (name, at), entry in self._fields.named(node, "values"):
            if not _NAME.fullmatch(name) or name.lower() in (REST, ASSUMED):
                self._fields.fault(at, f"a value cannot be called '{name}'", "use one word, such as train_ahead")
            value = self.number(entry, name if section is None else f"{name} in {section}")
            for one in self._values if section is None else [section]:
                self._values[one][name] = value
            if section is not None:
                self._unused.setdefault(name, at)

    def check_used(self) -> None:
        """A misspelt name in a section would otherwise leave the general value in force."""
        for name, at in self._unused.items():
            if name not in self._used:
                self._fields.fault(at, f"the value {name} is never used", suggest(name, self._used, "remove it"))

    def number(self, node: Node, what: str) -> float | None:
        """One that names no value."""
        factors = self._factors(node, what)
        if name := next((factor for _, factor in factors or () if isinstance(factor, str)), None):
            self._fields.fault(node.location, f"{what} is '{name}', not a number", "write the number itself")
            return None
        return None if factors is None else self._product(factors, {}, node, what, MOST)

    def figure(self, node: Node, what: str, most: float = MOST) -> Figure | None:
        if (factors := self._factors(node, what)) is None:
            return None
        names = [factor for _, factor in factors if isinstance(factor, str)]
        self._used.update(names)
        found: Figure = {}
        for section, values in self._values.items():
            if missing := next((name for name in names if name not in values), None):
                remedy = suggest(missing, values, "give it under `values`, there or at the top of the file")
                self._fields.fault(node.location, f"{missing} has no value in line section {section}", remedy)
                return None
            value = self._product(factors, values, node, f"{what} in {section}" if names else what, most)
            if value is None:
                return None
            found[section] = value
        return found

    def _factors(self, node: Node, what: str) -> list[tuple[str, float | str]] | None:
        text, assumed = unmarked(node.text.strip() if isinstance(node, Scalar) else "")
        if assumed:
            self.assumed.append(Assumed(what, text, node.location))
        pieces = ["*", *map(str.strip, re.split(r"([*/])", text))]
        factors: list[tuple[str, float | str]] = []
        for sign, piece in zip(pieces[::2], pieces[1::2], strict=True):
            number = parse_decimal(piece)
            if (number is None and not _NAME.fullmatch(piece)) or (number or 0) < 0:
                self._fields.fault(node.location, f"{what} is {f'{text[:40]!r}' if text else 'not a number'}", _HOW)
                return None
            factors.append((sign, piece if number is None else float(number)))
        return factors

    def _product(
        self,
        factors: list[tuple[str, float | str]],
        values: dict[str, float | None],
        node: Node,
        what: str,
        most: float,
    ) -> float | None:
        result = 1.0
        for sign, factor in factors:
            if (value := values[factor] if isinstance(factor, str) else factor) is None:
                return None
            if sign == "/" and not value:
                self._fields.fault(node.location, f"{what} divides by 0", "correct it")
                return None
            result = result * value if sign == "*" else result / value
        if not result <= most * (1 + 1e-12):
            self._fields.fault(node.location, f"{what} is {result:g}", f"give a number from 0 to {most:g}")
            return None
        return min(result, most)
