"""Reads the user's judgement of severity and frequency, and the matrix that turns the two into a class of risk."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from interlock_fv.source.errors import refuse, suggest
from interlock_fv.source.files import read_text
from interlock_fv.source.yamltree import Node, as_list, as_mapping, as_record, as_text, parse_yaml

SEVERITIES = ("catastrophic", "critical", "marginal", "insignificant")
_U, _D, _A = "unacceptable", "undesirable", "acceptable"
MATRIX: Mapping[str, tuple[str, ...]] = {
    "frequent": (_U, _U, _U, _D),
    "probable": (_U, _U, _D, _D),
    "occasional": (_U, _D, _D, _A),
    "remote": (_D, _D, _A, _A),
    "improbable": (_D, _A, _A, _A),
    "incredible": (_A, _A, _A, _A),
}


@dataclass(frozen=True)
class Ratings:
    """`severity` goes by hazard, and `frequency` and `probability` by fault."""

    severity: Mapping[str, str] = field(default_factory=dict)
    frequency: Mapping[str, str] = field(default_factory=dict)
    probability: Mapping[str, float] = field(default_factory=dict)
    matrix: Mapping[str, tuple[str, ...]] = field(default_factory=lambda: MATRIX)

    def risk(self, severity: str, frequency: str) -> str:
        return self.matrix[frequency][SEVERITIES.index(severity)] if severity and frequency else ""


def load_ratings(path: Path) -> Ratings:
    keys = ["severity", "frequency", "probability", "matrix"]
    root = as_record(parse_yaml(read_text(path), str(path)), "the ratings", ["format"], keys).entries
    if as_text(root["format"], "format") != "1":
        raise refuse(root["format"].location, "only format 1 is known", "write `format: 1`, or upgrade interlock-fv")
    severity, frequency, probability = (as_mapping(root[key], key).entries if key in root else {} for key in keys[:3])
    rows = as_record(root["matrix"], "the matrix", list(MATRIX), []).entries if "matrix" in root else {}
    return Ratings(
        {name: _one_of(node, SEVERITIES, "severity") for name, node in severity.items()},
        {name: _one_of(node, MATRIX, "frequency") for name, node in frequency.items()},
        {name: _probability(node) for name, node in probability.items()},
        {**MATRIX, **{name: _classes(node) for name, node in rows.items()}},
    )


def _one_of(node: Node, choices: Collection[str], what: str) -> str:
    if (text := as_text(node, f"a {what}")) not in choices:
        raise refuse(node.location, f"'{text}' is no {what}", suggest(text, choices))
    return text


def _probability(node: Node) -> float:
    try:
        value = float(as_text(node, "a probability"))
    except ValueError:
        value = math.nan
    if not 0 <= value <= 1:
        raise refuse(node.location, "this is no probability", "give a number from 0 to 1, such as 1e-6")
    return value


def _classes(node: Node) -> tuple[str, ...]:
    classes = tuple(as_text(item, "a class of risk").strip() for item in as_list(node, "a row of the matrix"))
    if len(classes) != len(SEVERITIES) or not all(classes):
        raise refuse(
            node.location, "a row of the matrix has four classes", f"give one for each of {', '.join(SEVERITIES)}"
        )
    return classes
