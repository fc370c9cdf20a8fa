"""Plots risk as inline SVG: ranked bars of loss, and downtime against fatalities. Styles: risk.css."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from interlock_fv.report.risk import figure
from interlock_fv.report.text import plain, width
from interlock_fv.safety.risk.yearly import Toll

Named = Sequence[tuple[str, Toll]]

_KINDS = ("human", "material", "operating")
_WIDE, _NAMES, _BAR, _ROW = 640, 170, 390, 26
_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 500, 26, 250
_RADIUS, _LINE, _COLOURS = 24, 15, 6


def bars(rows: Named) -> str:
    scale = _BAR / (max(toll.loss for _, toll in rows) or 1)
    marks = []
    for number, (name, toll) in enumerate(rows):
        x, y = float(_NAMES), 6 + number * _ROW
        marks.append(_text("left", x - 8, y + 14, _short(name, 24), name))
        for kind, loss in zip(_KINDS, toll, strict=False):
            title = _title(f"{name}: {kind} loss {figure(loss)}")
            marks.append(
                f'<rect class="{kind}" x="{x:.1f}" y="{y}" width="{loss * scale:.1f}" height="19">{title}</rect>'
            )
            x += loss * scale
        marks.append(_text("right", x + 6, y + 14, figure(toll.loss)))
    y = 14 + len(rows) * _ROW
    for number, kind in enumerate(_KINDS):
        x = _NAMES + number * 125
        marks.append(f'<rect class="{kind}" x="{x}" y="{y}" width="12" height="12"/>')
        marks.append(_text("right", x + 17, y + 10, f"{kind} loss"))
    return _svg("Yearly loss, ranked", y + 22, marks)


@dataclass(frozen=True)
class Axis:
    """Powers of ten from `low` to `high`, after a place for 0 if that is needed."""

    low: int
    high: int
    has_zero: bool

    @classmethod
    def over(cls, values: Sequence[float]) -> Axis:
        powers = [math.log10(value) for value in values if value > 0] or [0]
        low = math.floor(min(powers))
        return cls(low, max(math.ceil(max(powers)), low + 1), min(values) <= 0)

    def share(self, value: float) -> float:
        start = 0.12 * self.has_zero
        return start + (1 - start) * (math.log10(value) - self.low) / (self.high - self.low) if value > 0 else 0

    def ticks(self) -> list[float]:
        step = math.ceil((self.high - self.low) / 6)
        return [0.0] * self.has_zero + [10.0**power for power in range(self.high, self.low - 1, -step)]


def bubbles(rows: Named, everything: Sequence[Toll], kinds: Sequence[str]) -> str:
    """A circle's area is the loss. The scales are those of `everything`, and the colours go by `kinds`."""
    across, up = Axis.over([one.downtime for one in everything]), Axis.over([one.fatalities for one in everything])
    greatest = max(toll.loss for toll in everything) or 1

    def place(toll: Toll) -> tuple[float, float]:
        x, y = across.share(toll.downtime), up.share(toll.fatalities)
        return _LEFT + x * (_RIGHT - _LEFT), _BOTTOM - y * (_BOTTOM - _TOP)

    marks = [
        _text("faint", (_LEFT + _RIGHT) / 2, _BOTTOM + 36, "downtime, hours a year"),
        _text("faint right", 8, 14, "fatalities a year"),
    ]
    for tick in across.ticks():
        x = place(Toll(downtime=tick))[0]
        marks += [f'<path class="grid" d="M{x:.1f} {_TOP}V{_BOTTOM}"/>', _text("faint", x, _BOTTOM + 18, f"{tick:g}")]
    for tick in up.ticks():
        y = place(Toll(fatalities=tick))[1]
        marks += [
            f'<path class="grid" d="M{_LEFT} {y:.1f}H{_RIGHT}"/>',
            _text("faint left", _LEFT - 8, y + 4, f"{tick:g}"),
        ]
    rows = sorted(rows, key=lambda row: place(row[1])[1])
    for (name, toll), row in zip(rows, _spread([place(toll)[1] for _, toll in rows]), strict=True):
        (x, y), radius = place(toll), max(2.0, _RADIUS * math.sqrt(toll.loss / greatest))
        amounts = f"loss {figure(toll.loss)}, downtime {figure(toll.downtime)} h, fatalities {figure(toll.fatalities)}"
        marks += [
            f'<g class="kind train-{kinds.index(name) % _COLOURS}">',
            f'<path class="leader" d="M{x:.1f} {y:.1f}L{_RIGHT + 14} {row:.1f}"/>',
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}">{_title(f"{name}: {amounts}")}</circle>',
            _text("right", _RIGHT + 18, row + 4, _short(name, 18), name),
            "</g>",
        ]
    return _svg("Downtime against fatalities", _BOTTOM + 46, marks)


def _spread(heights: Sequence[float]) -> Iterator[float]:
    """Rising heights, moved a line apart and kept above the axis."""
    last = -math.inf
    for number, height in enumerate(heights):
        last = min(max(height, last + _LINE), _BOTTOM - (len(heights) - 1 - number) * _LINE)
        yield last


def _short(name: str, columns: int) -> str:
    text = plain(name)[: columns + 1]
    if width(text) <= columns:
        return text
    while width(text) >= columns:
        text = text[:-1]
    return f"{text}…"


def _title(text: str) -> str:
    return f"<title>{escape(plain(text))}</title>"


def _text(style: str, x: float, y: float, text: str, whole: str = "") -> str:
    title = _title(whole) if whole not in ("", text) else ""
    return f'<text class="{style}" x="{x:.1f}" y="{y:.1f}">{escape(text)}{title}</text>'


def _svg(label: str, high: float, marks: Sequence[str]) -> str:
    return f'<svg class="risk" role="img" aria-label="{label}" viewBox="0 0 {_WIDE} {high}">{"".join(marks)}</svg>'
