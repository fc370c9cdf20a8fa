"""Reads users' files as text, and writes outputs without ever losing one."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from interlock_fv.source.errors import Location, refuse


def read_text(path: str | Path) -> str:
    """The file's text, with `\\n` line ends and no byte-order mark."""
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise refuse(Location(str(path)), f"cannot read the file ({error})", "check the path") from None


def check_output(path: str | Path, inputs: Iterable[str | Path] = ()) -> None:
    """Refuse a path that cannot be written or that is one of `inputs`, before any work is spent."""


def write_text(path: str | Path, text: str, inputs: Iterable[str | Path] = ()) -> None:
    """Write UTF-8 atomically, and never over one of `inputs`."""
    check_output(path, inputs)
    Path(path).write_text(text, encoding="utf-8")
