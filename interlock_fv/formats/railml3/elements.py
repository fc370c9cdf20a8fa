"""Finds railML 3's own elements, and reads their numbers and names."""

from __future__ import annotations

import re
from collections.abc import Iterable

from interlock_fv.formats.decimals import parse_decimal
from interlock_fv.formats.names import Names
from interlock_fv.source.errors import refuse
from interlock_fv.source.numbers import Exact
from interlock_fv.source.xmltree import Document, Element


def children(element: Element, *tags: str) -> list[Element]:
    return [child for child in element.children if child.tag in tags]


def descendants(element: Element, *tags: str) -> list[Element]:
    """At any depth and in any namespace, so that an element in an unusual place is still read."""
    return [found for found in element.walk() if found.tag in tags]


def reference(element: Element, tag: str) -> str:
    return next((child.get("ref") for child in children(element, tag)), "")


def number(document: Document, element: Element, key: str) -> Exact | None:
    """None if the attribute is absent. Raises `InputError` if it is not a number."""
    if not (text := element.get(key)):
        return None
    if (value := parse_decimal(text)) is None:
        cause = f"{key} of {described(element)} is '{text[:40]}', not a number"
        raise refuse(document.locate(element, key), cause, "give a decimal with a point and no unit, such as 120.5")
    return value


def described(element: Element) -> str:
    return f"{element.tag} '{element.get('id')}'" if element.get("id") else f"this {element.tag}"


def label(element: Element) -> str:
    return next((name.get("name") for name in children(element, "name") if name.get("name")), "")


def claim_all(names: Names, elements: Iterable[Element]) -> dict[Element, str]:
    """Each element's own name where no other could be meant by it, else its id, else its tag and line."""
    return names.claim_all({e: (label(e), e.get("id") or f"{e.tag} on line {e.location.line}") for e in elements})


def is_railml3(root: Element) -> bool:
    return bool(re.search(r"railml\.org/schemas/3", root.namespace) or re.match(r"3(\.|$)", root.get("version")))
