"""Recognises an XML format by its root element, and hands the file to that format's reader."""

from __future__ import annotations

import re

from interlock_fv.formats.railml2.elements import NAMESPACE
from interlock_fv.formats.railml2.reader import read_railml2
from interlock_fv.formats.xmltree import Document, Element
from interlock_fv.source.errors import refuse
from interlock_fv.station.model import Station

_RAILML_2 = "railML 2"
_REMEDY = "export the layout as railML 2 (2.2 to 2.5), or write a station file"


def read_station_xml(text: str, file: str) -> Station:
    document = Document(text, file)
    name = _format_of(document.root)
    if name != _RAILML_2:
        raise refuse(document.root.location, f"{name} is not supported", _REMEDY)
    return read_railml2(document)


def _format_of(root: Element) -> str:
    if root.tag == "osm":
        return "OpenStreetMap XML"
    if root.tag.lower() not in ("railml", "infrastructure"):
        return f"XML with the root element <{root.tag}>"
    if re.search(r"railml\.org/schemas/3", root.namespace):
        return "railML 3"
    if version := re.match(r"([013-9])(\.|$)", root.get("version")):
        return f"railML {version[1]}"
    return _RAILML_2 if NAMESPACE.fullmatch(root.namespace) else f"XML in the namespace {root.namespace}"
