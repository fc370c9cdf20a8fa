"""Draws a fault tree as inline SVG, with the top on the left so that a gate's many inputs make a list."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field
from html import escape

from interlock_fv.report.text import plain, width
from interlock_fv.safety.trees.model import FaultTree, Gate, Kind

MOST_BOXES = 200
_BOX, _HIGH, _GAP, _ROW = 236, 48, 84, 56
_LETTERS = 33
# Each symbol is 28 wide about its own centre, with its output on the left.
_AND = "M14 -13H-1A13 13 0 0 0 -1 13H14Z"
_OR = "M15 -13Q-6 -14 -15 0Q-6 14 15 13Q8 0 15 -13Z"
_SYMBOLS = {
    Kind.AND: _AND,
    Kind.OR: _OR,
    Kind.AT_LEAST: _OR,
    Kind.XOR: f"{_OR}M19 13Q12 0 19 -13Q12 0 19 13",
    Kind.NOT: "M14 -12V12L-8 0ZM-8 0a3 3 0 0 0 -6 0a3 3 0 0 0 6 0",
}


@dataclass
class _Box:
    name: str
    depth: int
    inputs: list[_Box] = field(default_factory=list)
    note: str = ""
    y: float = 0


def tree_svg(tree: FaultTree, most: int = MOST_BOXES) -> str:
    """About `most` boxes are drawn, those nearest the top first. A shared gate is opened once. Styles: trees.css."""
    boxes = _unfold(tree, most)
    rows, stack = 0, [boxes[0]]
    while stack:
        box = stack.pop()
        stack += reversed(box.inputs)
        if not box.inputs:
            box.y, rows = (rows + 0.5) * _ROW, rows + 1
    for box in reversed(boxes):
        if box.inputs:
            box.y = box.inputs[0].y
    wide, high = boxes[-1].depth * (_BOX + _GAP) + _BOX + 2, rows * _ROW
    return (
        f'<div class="fault-tree"><svg role="img" aria-label="Fault tree of {escape(plain(tree.top))}" '
        f'width="{wide}" height="{high}" viewBox="0 0 {wide} {high}">'
        f"{''.join(_drawn(tree, box) for box in boxes)}</svg></div>"
    )


def _unfold(tree: FaultTree, most: int) -> list[_Box]:
    boxes = [_Box(tree.top, 0)]
    waiting, opened = deque(boxes), set[str]()
    while waiting:
        box = waiting.popleft()
        gate = tree.gates.get(box.name)
        if gate is None or not gate.inputs:
            continue
        room = most - len(boxes)
        if box.name in opened or room <= 0:
            box.note = "opened elsewhere" if box.name in opened else "inputs not drawn"
            continue
        opened.add(box.name)
        box.inputs = [_Box(name, box.depth + 1) for name in gate.inputs[:room]]
        waiting += box.inputs
        if len(gate.inputs) > room:
            box.inputs.append(_Box("", box.depth + 1, note=f"and {len(gate.inputs) - room:,} more"))
        boxes += box.inputs
    return boxes


def _drawn(tree: FaultTree, box: _Box) -> str:
    gate, event = tree.gates.get(box.name), tree.events.get(box.name)
    label = gate.label if gate else event.label if event else ""
    note = box.note
    if event and event.probability is not None:
        note = f"p = {event.probability:.3g}"
    elif gate and not gate.inputs:
        note = "always" if gate.kind == Kind.AND else "never"
    lines = _wrapped(plain(label or box.name), 2 if note else 3)
    rows = [("", line) for line in lines] + [(' class="note"', note)] * bool(note)
    texts = "".join(
        f'<text{style} x="{_BOX / 2}" y="{(number - (len(rows) - 1) / 2) * 14 + 4}">{escape(line)}</text>'
        for number, (style, line) in enumerate(rows)
    )
    title = escape(plain(f"{box.name}: {label}" if label else box.name))
    return (
        f'<g class="{"basic" if event else "gate"}" transform="translate({box.depth * (_BOX + _GAP) + 1} {box.y})">'
        f'<title>{title}</title><rect y="{-_HIGH / 2}" width="{_BOX}" height="{_HIGH}" rx="{20 if event else 2}"/>'
        f"{texts}{_gate(gate, box) if gate and box.inputs else ''}</g>"
    )


def _gate(gate: Gate, box: _Box) -> str:
    centre, bus = _BOX + 32, _BOX + _GAP - 18
    wires = f"M{_BOX} 0H{bus}V{box.inputs[-1].y - box.y}" + "".join(f"M{bus} {i.y - box.y}h18" for i in box.inputs)
    word = f"{gate.least} of {len(gate.inputs)}" if gate.kind == Kind.AT_LEAST else gate.kind.upper()
    return (
        f'<path class="wire" d="{wires}"/>'
        f'<path class="symbol" transform="translate({centre} 0)" d="{_SYMBOLS[gate.kind]}"/>'
        f'<text class="note" x="{centre}" y="26">{word}</text>'
    )


def _wrapped(text: str, most: int) -> list[str]:
    """Broken at a space where there is one, as Japanese has none."""
    lines: list[str] = []
    while text and len(lines) < most:
        end = _LETTERS
        while width(text[:end]) > _LETTERS:
            end -= 1
        if end < len(text) and (space := text.rfind(" ", _LETTERS // 3, end + 1)) > 0:
            end = space
        lines.append(text[:end])
        text = text[end:].lstrip()
    return [*lines[:-1], f"{lines[-1]}…"] if text else lines
