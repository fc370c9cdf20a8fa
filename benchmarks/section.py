"""What a section of the benchmark is given, and what it yields: sentences, tables, targets and wrong answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Options:
    folder: Path  # empty, and removed afterwards
    runs: int = 5  # of a short command
    peer_timeout: float | None = None  # None leaves it to the section
    quick: bool = False  # only the smallest cases, to see that the section works
    trees: Path | None = None  # a folder of Open-PSA files
    stations: Sequence[Path] = ()  # for the sections that take a user's own

    def write(self, name: str, text: str) -> Path:
        (path := self.folder / name).write_text(text, encoding="utf-8")
        return path


@dataclass(frozen=True)
class Table:
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Target:
    wanted: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Wrong:
    """Verdicts that disagree, or a run that failed. It makes the whole benchmark fail."""

    what: str


Entry = str | Table | Target | Wrong
Section = Callable[[Options], Iterator[Entry]]


def seconds(value: float) -> str:
    return f"{figure(value)} s"


def megabytes(value: float) -> str:
    return f"{value:,.0f} MB"


def figure(value: float) -> str:
    """About three digits, and never an exponent."""
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2 if value >= 0.1 else 3}f}"
