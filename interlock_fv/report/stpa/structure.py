"""Draws the control structure as inline SVG: control actions run down, and feedback runs up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from html import escape

from interlock_fv.report.text import plain
from interlock_fv.safety.stpa.values import Analysis, Link

_COLUMN, _BOX, _GAP, _LEAST_COLUMNS = 130, 48, 64, 2


def structure_svg(analysis: Analysis) -> str:
    boxes = {**analysis.controllers, **analysis.processes}
    ranks, order = _ranks(analysis), list(boxes)
    links = [(link, kind) for kind in ("actions", "feedback") for link in getattr(analysis, kind)]

    def ends(link: Link) -> list[str]:
        return sorted((link.source, link.target), key=ranks.__getitem__)

    # Each arrow has a column of its own below its upper box, and a box spans those of its arrows.
    spans: dict[str, list[int]] = defaultdict(list)
    used: dict[int, int] = defaultdict(int)
    arrows = []
    for link, kind in sorted(links, key=lambda entry: [order.index(end) for end in reversed(ends(entry[0]))]):
        upper, lower = ends(link)
        levels = range(ranks[upper], max(ranks[lower], ranks[upper] + 1))
        column = max(used[level] for level in levels)
        used |= dict.fromkeys(levels, column + 1)
        spans[upper].append(column)
        spans[lower].append(column)
        arrows.append((link, kind, column))
    places = _places(order, ranks, spans)
    width = _COLUMN * max((last + 1 for _, _, last in places.values()), default=1)
    height = max((_top(row) for row, _, _ in places.values()), default=0) + _BOX + 2
    parts = [_arrow(link, kind, column, places) for link, kind, column in arrows]
    parts += [part for name in order for part in _box(name, boxes[name], name in analysis.controllers, *places[name])]
    size = f'viewBox="0 0 {width} {height}" width="{width}" height="{height}"'
    return f'<svg class="structure" {size} role="img" aria-label="The control structure">{"".join(parts)}</svg>'


def _ranks(analysis: Analysis) -> dict[str, int]:
    """A controller stands below those that control it, and the processes below them all."""
    ranks = dict.fromkeys(analysis.controllers, 0)
    for _ in ranks:
        for link in analysis.actions:
            if link.source != link.target and link.source in ranks and link.target in ranks:
                ranks[link.target] = max(ranks[link.target], ranks[link.source] + 1)
    levels = sorted(set(ranks.values()))
    return {name: levels.index(rank) for name, rank in ranks.items()} | dict.fromkeys(analysis.processes, len(levels))


def _places(order: list[str], ranks: dict[str, int], spans: dict[str, list[int]]) -> dict[str, tuple[int, int, int]]:
    """Each box's row, first column and last column. One that would overlap another begins a new row."""
    places: dict[str, tuple[int, int, int]] = {}
    row = rank = free = 0
    for name in sorted(order, key=lambda name: (ranks[name], not spans[name], min(spans[name], default=0))):
        if ranks[name] != rank or min(spans[name], default=free) < free:
            row, rank, free = row + 1, ranks[name], 0
        first = min(spans[name], default=free)
        last = max(*spans[name], first, first + (_LEAST_COLUMNS - 1) * (not spans[name]))
        places[name], free = (row, first, last), last + 1
    for name in {row: name for name, (row, _, _) in places.items()}.values():  # The last of each row has room to grow.
        row, first, last = places[name]
        places[name] = row, first, max(last, first + _LEAST_COLUMNS - 1)
    return places


def _top(row: int) -> int:
    return 1 + row * (_BOX + _GAP)


def _text(kind: str, x: float, y: int, text: str, most: int) -> str:
    text = plain(text)
    shown = text if len(text) <= most else f"{text[: most - 1]}…"
    return f'<text class="{kind}" x="{x}" y="{y}"><title>{escape(text)}</title>{escape(shown)}</text>'


def _box(name: str, doc: str, controls: bool, row: int, first: int, last: int) -> Iterator[str]:
    left, width, top = first * _COLUMN + 4, (last - first + 1) * _COLUMN - 8, _top(row)
    yield f'<rect x="{left}" y="{top}" width="{width}" height="{_BOX}" rx="{3 if controls else 18}"/>'
    yield _text("name", left + width / 2, top + 21, name, width // 8)
    yield _text("doc", left + width / 2, top + 38, doc, int(width / 6.4))


def _arrow(link: Link, kind: str, column: int, places: dict[str, tuple[int, int, int]]) -> str:
    source, target, x = places[link.source][0], places[link.target][0], column * _COLUMN + 22
    start, end, back = (
        (_top(source) + _BOX, _top(target), -9) if source < target else (_top(source), _top(target) + _BOX, 9)
    )
    line = f'<path d="M{x} {start}V{end}"/><path class="head" d="M{x} {end}l-5 {back}h10z"/>'
    label = _text("carries", x + 8, _top(min(source, target)) + _BOX + _GAP // 2 + 4, link.doc, 17)
    return f'<g class="{kind}">{line}{label}</g>'
