"""A simulation's recording, reduced to what changes: for each train and junction, the frames at which it does."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from interlock_fv.reference.simulation.recording import Frame

# Keeps the page to a few megabytes. A busier run is shown in fewer frames.
_MOST_SPANS = 150_000


def film(frames: Sequence[Frame], edges: Sequence[str]) -> dict[str, Any]:
    """A train's changes are `[frame, body, held]` and a junction's `[frame, lie, lock]`. Edges go by their number."""
    spans = sum(len(pieces) for frame in frames for pieces in (*frame.bodies.values(), *frame.held.values()))
    kept = [*frames[: -1 : 1 + spans // _MOST_SPANS], *frames[-1:]]
    numbers = {edge: number for number, edge in enumerate(edges)}
    trains: dict[str, list[list[Any]]] = defaultdict(list)
    junctions: dict[str, list[list[Any]]] = defaultdict(list)
    before = Frame(0, {}, {}, {}, {})
    for index, frame in enumerate(kept):
        for name in {**before.bodies, **before.held, **frame.bodies, **frame.held}:
            now = frame.bodies.get(name, ()), frame.held.get(name, ())
            if now != (before.bodies.get(name, ()), before.held.get(name, ())):
                trains[name].append([index, *([[numbers[edge], *ends] for edge, *ends in part] for part in now)])
        for name in {**before.locked, **frame.lies, **frame.locked}:
            state = frame.lies.get(name), frame.locked.get(name, "none")
            if state != (before.lies.get(name), before.locked.get(name, "none")):
                junctions[name].append([index, *state])
        before = frame
    return {"times": [f.time for f in kept], "trains": list(trains.items()), "junctions": list(junctions.items())}
