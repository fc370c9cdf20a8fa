"""Chooses names that are unique and that the file's author will recognise."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from interlock_fv.formats.railml2.elements import children
from interlock_fv.formats.xmltree import Element

_LONGEST = 80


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

    def claim_all(self, elements: Sequence[Element]) -> dict[Element, str]:
        """Each element's own name where no other could be meant by it, else its id, else its tag and line."""
        labels = {element: _label(element) for element in elements}
        uses = Counter(text for element in elements for text in {labels[element], _tidy(element.get("id"))})
        chosen = {}
        for element, label in labels.items():
            if not label or uses[label] > 1 or label in self._taken:
                label = _tidy(element.get("id")) or label or f"{element.tag} on line {element.location.line}"
            chosen[element] = self.claim(label)
        return chosen


def _label(element: Element) -> str:
    given = [source.get("name") for source in (element, *children(element, "additionalName"))]
    return _tidy(next(filter(None, given), ""))


def _tidy(text: str) -> str:
    return " ".join(text.split())[:_LONGEST]
