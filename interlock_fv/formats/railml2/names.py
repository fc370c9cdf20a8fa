"""Names the elements of a railML 2 file."""

from __future__ import annotations

from collections.abc import Sequence

from interlock_fv.formats.names import Names
from interlock_fv.formats.railml2.elements import children
from interlock_fv.source.xmltree import Element


def claim_all(names: Names, elements: Sequence[Element]) -> dict[Element, str]:
    """Each element's own name where no other could be meant by it, else its id, else its tag and line."""
    choices = {}
    for element in elements:
        given = [source.get("name") for source in (element, *children(element, "additionalName"))]
        label = next(filter(None, given), "")
        choices[element] = (label, element.get("id") or label or f"{element.tag} on line {element.location.line}")
    return names.claim_all(choices)
