"""Tells the versions of railML apart by the root element, and hands the file to that version's reader."""

from __future__ import annotations

import re

from interlock_fv.formats.railml2.elements import NAMESPACE
from interlock_fv.formats.railml2.reader import read_railml2
from interlock_fv.formats.railml3.elements import is_railml3
from interlock_fv.formats.railml3.reader import read_railml3
from interlock_fv.formats.routes.from_railml3 import with_railml3_routes
from interlock_fv.source.errors import refuse
from interlock_fv.source.xmltree import Document, Element
from interlock_fv.station.model import Station

_RAILML_2, _RAILML_3 = "railML 2", "railML 3"
_REMEDY = "export the layout as railML 2 or 3 or as OpenStreetMap XML, or write a station file"


def read_station_xml(text: str, file: str) -> Station:
    document = Document(text, file)
    name = _format_of(document.root)
    if name == _RAILML_3:
        return with_railml3_routes(read_railml3(document), document)
    if name == _RAILML_2:
        return read_railml2(document)
    raise refuse(document.root.location, f"{name} is not supported", _REMEDY)


def _format_of(root: Element) -> str:
    if root.tag.lower() not in ("railml", "infrastructure"):
        return f"XML with the root element <{root.tag}>"
    if is_railml3(root):
        return _RAILML_3
    if version := re.match(r"([014-9])(\.|$)", root.get("version")):
        return f"railML {version[1]}"
    return _RAILML_2 if NAMESPACE.fullmatch(root.namespace) else f"XML in the namespace {root.namespace}"
