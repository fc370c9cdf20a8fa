"""Results as JSON. Floats are for display only; whatever is needed exactly is also there as a string."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from interlock_fv.results import Exclusion, Finding, Remark, StationResult, TraceStep, Verdict, worst
from interlock_fv.source.errors import Fault, Location
from interlock_fv.source.numbers import spell

FORMAT = 1


def to_json(results: Sequence[StationResult], faults: Sequence[Fault] = ()) -> str:
    """A file that could not be read is listed under `errors`, and keeps the overall verdict from being proved."""
    document = {
        "format": FORMAT,
        "verdict": worst([*(result.verdict for result in results), *(Verdict.UNKNOWN for _ in faults)]),
        "stations": [_station(result) for result in results],
        "errors": [{"location": _location(f.location), "cause": f.cause, "remedy": f.remedy} for f in faults],
    }
    # Escapes keep the output intact whatever the encoding of the terminal, and inert on it.
    return json.dumps(document, indent=1) + "\n"


def _station(result: StationResult) -> dict[str, Any]:
    scope = result.scope
    return {
        "name": result.name,
        "file": result.file,
        "verdict": result.verdict,
        "reasons": result.reasons,
        "counts": dict(result.counts),
        "assumed": [_remark(remark) for remark in result.assumed],
        "warnings": [_remark(remark) for remark in result.warnings],
        "notes": result.notes,
        "scope": {
            "spec": scope.spec,
            "trains": scope.trains or "any",
            "rounds": scope.rounds or "any",
            "not_covered": [_remark(exclusion) for exclusion in scope.not_covered],
            "spec_changes": [_remark(change) for change in scope.spec_changes],
            "assumptions": scope.assumptions,
        },
        "slack": [{"what": s.what, "metres": spell(s.metres), "location": _location(s.location)} for s in result.slack],
        "evidence": dict(result.evidence),
        "properties": [
            {"id": p.id, "title": p.title, "verdict": p.verdict, "findings": [_finding(f) for f in p.findings]}
            for p in result.properties
        ],
    }


def _location(location: Location) -> dict[str, Any]:
    return location._asdict()


def _remark(remark: Remark | Finding) -> dict[str, Any]:
    found = {"objects": remark.objects, "message": remark.message, "location": _location(remark.location)}
    return found | {"accepted": remark.accepted or None} if isinstance(remark, Exclusion) else found


def _finding(finding: Finding) -> dict[str, Any]:
    trace = [_step(step) for step in finding.trace]
    return {"verdict": finding.verdict, **_remark(finding), "accident": finding.accident or None, "trace": trace}


def _step(step: TraceStep) -> dict[str, Any]:
    trains = {
        name: [{"edge": span.edge, "from": float(span.start), "to": float(span.end)} for span in body]
        for name, body in step.trains.items()
    }
    state = {"trains": trains, "switches": dict(step.switches), "slips": dict(step.slips)}
    return {"rule": step.rule, "text": step.text, **state, "args": dict(step.args)}
