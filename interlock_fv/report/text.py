"""Shows users' text as it is: inert on a terminal, and in columns whatever its script."""

import unicodedata
from collections.abc import Iterable, Sequence

# Control characters, format characters such as bidirectional overrides, lone surrogates and line separators.
_ACTIVE = frozenset({"Cc", "Cf", "Cs", "Zl", "Zp"})
_NOT_XML = "\ufffe\uffff"


def plain(text: str) -> str:
    """One line of text, with every character that a terminal would obey, or that XML forbids, written as an escape."""
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in _ACTIVE or char in _NOT_XML else char for char in text
    )


def width(text: str) -> int:
    """How many terminal columns the text takes."""
    return sum(0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def aligned(rows: Iterable[Sequence[str]], words: int | None = None, widest: int | None = None) -> list[str]:
    """Indented lines. Columns after the first `words` are set to the right, and no cell is padded beyond `widest`."""
    cells = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]

    def padded(number: int, cell: str) -> str:
        space = " " * (min(widths[number], widest or widths[number]) - width(cell))
        return cell + space if words is None or number < words else space + cell

    return ["".join(f"  {padded(*cell)}" for cell in enumerate(row)).rstrip() for row in cells]
