"""Keeps users' text from acting on a terminal."""

import unicodedata

# Control characters, format characters such as bidirectional overrides, lone surrogates and line separators.
_ACTIVE = frozenset({"Cc", "Cf", "Cs", "Zl", "Zp"})


def plain(text: str) -> str:
    """One line of text, with every character that a terminal would obey written as an escape."""
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if unicodedata.category(char) in _ACTIVE else char for char in text)


def width(text: str) -> int:
    """How many terminal columns the text takes."""
    return sum(0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF") for char in text)
