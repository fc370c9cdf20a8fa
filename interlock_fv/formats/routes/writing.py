"""Writes the keys `signals`, `sections` and `routes` of a station file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping

from interlock_fv.formats.assumed import marked
from interlock_fv.source.numbers import spell
from interlock_fv.station.model import Station
from interlock_fv.station.routes.braking import FIGURES
from interlock_fv.station.signalling import COLUMNS, Extent, Figure, Route, Signal

Quote = Callable[[str], str]


def signalling_lines(station: Station, quote: Quote) -> dict[str, list[str]]:
    """The lines under each key, not yet indented. The table is always written inline."""
    signalling = station.signalling
    return {
        "signals": [f"{quote(name)}: {_signal(station, s, quote)}" for name, s in signalling.signals.items()],
        "sections": [
            f"{quote(name)}: {_list(_extent(station, extent, quote) for extent in section.extents)}"
            for name, section in signalling.sections.items()
        ],
        "routes": [line for route in signalling.routes.values() for line in _route(route, quote)],
    }


def _signal(station: Station, signal: Signal, quote: Quote) -> str:
    edge = station.edges[signal.edge]
    ends = ("from", "to") if edge.start == edge.end else (edge.start, edge.end)
    entries = {"edge": quote(edge.name), "towards": quote(ends[signal.forward])}
    if signal.at != edge.length * signal.forward:
        entries["at"] = spell(signal.at)
    return _record(entries | {name: _figure(getattr(signal, name)) for name in FIGURES})


def _figure(figure: Figure) -> str:
    return marked(figure.value, figure.assumed)


def _extent(station: Station, extent: Extent, quote: Quote) -> str:
    if (extent.low, extent.high) == (0, station.edges[extent.edge].length):
        return quote(extent.edge)
    return _record({"edge": quote(extent.edge), "from": spell(extent.low), "to": spell(extent.high)})


def _route(route: Route, quote: Quote) -> Iterator[str]:
    yield f"{quote(route.name)}:"
    for column in COLUMNS:
        value = getattr(route, column)
        if isinstance(value, str):
            yield f"  {column}: {quote(value)}"
        elif isinstance(value, tuple):
            yield from [f"  {column}: {_list(map(quote, value))}"] if value else []
        elif isinstance(value, Mapping):
            yield from [f"  {column}: {_record({quote(name): v for name, v in value.items()})}"] if value else []
        else:
            yield f"  {column}: {spell(value)}"


def _list(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _record(entries: Mapping[str, str]) -> str:
    return f"{{{', '.join(f'{key}: {value}' for key, value in entries.items())}}}"
