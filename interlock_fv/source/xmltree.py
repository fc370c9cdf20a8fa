"""XML as a tree of elements with positions. Entities are never expanded or fetched."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from xml.parsers import expat

from interlock_fv.source.errors import InputError, Location, refuse

MOST_DEPTH = 64
MOST_ELEMENTS = 10_000_000
_CHUNK = 2**24

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_OTHER_KIND = re.compile(r"\s*(?:[^<\s]|<!doctype html|<html)", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""\s+([^\s=<>/]+)\s*=\s*("[^"]*"|'[^']*')""")
_TAG = re.compile(r"<[^\s/>]+")
_REMEDIES = (
    ("no element found", "the file is cut short: export or copy it again"),
    ("unclosed", "the file is cut short: export or copy it again"),
    ("mismatched tag", "close each element before the one that contains it"),
    ("undefined entity", "write the character itself"),
    ("unbound prefix", "declare the prefix with xmlns on the root element"),
    ("duplicate attribute", "keep one of the two"),
    ("junk after", "keep one root element, with nothing after it"),
)


@dataclass(frozen=True, slots=True, eq=False)
class Element:
    """An attribute in a namespace has the key `namespace name`. Text between elements is not kept."""

    namespace: str
    tag: str
    attributes: dict[str, str]
    location: Location
    children: list[Element] = field(default_factory=list)

    def get(self, attribute: str) -> str:
        """The attribute without white space round it; empty if it is absent."""
        return self.attributes.get(attribute, "").strip()

    def walk(self) -> Iterator[Element]:
        """This element and all inside it, in the file's order."""
        stack = [self]
        while stack:
            element = stack.pop()
            yield element
            stack += reversed(element.children)


class Document:
    """A parsed file. Raises `InputError` unless the text is well-formed XML within the limits."""

    def __init__(self, text: str, file: str) -> None:
        self._text = text
        self.root = _parse(text, file)

    @cached_property
    def _line_starts(self) -> array[int]:
        return array("q", chain([0], (found.end() for found in re.finditer("\n", self._text))))

    def locate(self, element: Element, attribute: str) -> Location:
        """Where an attribute's value stands, which expat does not say; the element's place if it is absent."""
        file, line, column = element.location
        start = self._line_starts[line - 1] + column - 1
        # expat keeps attributes in the file's order, less the namespace declarations.
        keys = iter(element.attributes)
        found = _TAG.match(self._text, start)
        while found and (found := _ATTRIBUTE.match(self._text, found.end())):
            if found[1].partition(":")[0] != "xmlns" and next(keys, None) == attribute:
                offset = found.start(2) + 1
                line += self._text.count("\n", start, offset)
                return Location(file, line, offset - self._line_starts[line - 1] + 1)
        return element.location


class Scanner:
    """Runs expat over a text, and turns its complaints into located faults."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.parser = expat.ParserCreate("utf-8", " ")

    def here(self) -> Location:
        return Location(self.file, self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber + 1)

    def run(self, text: str, start: Callable[[str, dict[str, str]], None], end: Callable[[str], object]) -> None:
        if _OTHER_KIND.match(text):
            cause = "this is a web page, not data" if text.lstrip().startswith("<") else "this is not an XML file"
            raise refuse(Location(self.file), cause, "check that you named the right file, and how it was saved")
        parser = self.parser
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.StartDoctypeDeclHandler = self._doctype
        # The text is already decoded. Blanking the declaration keeps positions, and allows white space before it.
        declaration = found[0] if (found := _DECLARATION.match(text)) else ""
        try:
            parser.Parse(re.sub(r"[^\n]", " ", declaration).encode())
            for offset in range(len(declaration), len(text), _CHUNK):
                parser.Parse(text[offset : offset + _CHUNK].encode("utf-8", "surrogatepass"))
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            problem, at = expat.ErrorString(error.code), Location(self.file, error.lineno, error.offset + 1)
            usual = (remedy for clue, remedy in _REMEDIES if clue in problem)
            remedy = next(usual, "check the quotes and brackets; inside a value, write & as &amp; and < as &lt;")
            raise refuse(at, f"not valid XML: {problem}", remedy) from None

    def _doctype(self, name: str, system: str | None, public: str | None, has_subset: int) -> None:
        # With an unread DTD, expat would drop an unknown entity from an attribute without a word.
        if system or public or has_subset:
            cause = "the file has a DOCTYPE, whose entities and defaults are never expanded or fetched"
            raise refuse(self.here(), cause, "remove it and write the values out")


def too_deep(at: Location) -> InputError:
    return refuse(at, f"elements are nested more than {MOST_DEPTH} deep", "check that each one is closed")


def _parse(text: str, file: str) -> Element:
    if text.count("<") - text.count("</") > MOST_ELEMENTS:
        raise refuse(Location(file), f"the file has more than {MOST_ELEMENTS:,} elements", "export a smaller area")
    scanner = Scanner(file)
    stack = [Element("", "", {}, Location(file))]

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > MOST_DEPTH:
            raise too_deep(scanner.here())
        namespace, _, tag = name.rpartition(" ")
        element = Element(namespace, tag, attributes, scanner.here())
        stack[-1].children.append(element)
        stack.append(element)

    scanner.run(text, start, lambda name: stack.pop())
    return stack[0].children[0]
