"""Chooses names that are unique and that the file's author will recognise."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import TypeVar

_LONGEST = 80
_Key = TypeVar("_Key", bound=Hashable)


class Names:
    """One name space: that of the nodes and gaps, of the tracks or of the edges."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._copies: Counter[str] = Counter()

    def claim(self, wanted: str) -> str:
        """The name, with a number after it if it is taken."""
        name = wanted
        while name in self._taken:
            self._copies[wanted] += 1
            name = f"{wanted} ({self._copies[wanted] + 1})"
        self._taken.add(name)
        return name

    def claim_all(self, choices: Mapping[_Key, tuple[str, str]]) -> dict[_Key, str]:
        """Of each object's label and id, the label where nothing else could be meant by it, and otherwise the id."""
        tidied = {key: (tidy(label), tidy(id_)) for key, (label, id_) in choices.items()}
        uses = Counter(text for pair in tidied.values() for text in set(pair))
        return {
            key: self.claim(label if label and uses[label] == 1 and label not in self._taken else id_)
            for key, (label, id_) in tidied.items()
        }


def tidy(text: str) -> str:
    return " ".join(text.split())[:_LONGEST].rstrip()
