"""Verifies stations against one spec: prove the spec, check the data, and search wherever either fails."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from interlock_fv.engine import induction
from interlock_fv.engine.induction import Failure, Proof
from interlock_fv.engine.obligations import ANY_STATE, INITIAL
from interlock_fv.engine.solver import Answer
from interlock_fv.engine.workers import Workers
from interlock_fv.logic.reader import load_spec
from interlock_fv.logic.spec import Spec
from interlock_fv.results import Exclusion, Finding, PropertyResult, Scope, StationResult, Verdict, worst
from interlock_fv.source.errors import Location
from interlock_fv.station.model import Station
from interlock_fv.verify import DEFAULT_SPEC, DEFAULT_TIMEOUT, data, interface, scope, vacuity
from interlock_fv.verify.availability import unreachable_edges
from interlock_fv.verify.data import Breach
from interlock_fv.verify.facts import TRAINS, Binding

MOST_TRACES = 25


@dataclass
class _Outcome:
    """`doubts` keep every property from being proved; `reasons` only keep the station from it."""

    proved: set[str] = field(default_factory=set)
    findings: dict[str, list[Finding]] = field(default_factory=lambda: defaultdict(list))
    doubts: list[str] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    evidence: dict[str, int] = field(default_factory=dict)


class Verifier:
    """The proof of the spec does not depend on the station, so one verifier makes it once."""

    def __init__(self, spec: str | None = None) -> None:
        self._shipped = load_spec(DEFAULT_SPEC)
        self.spec = self._shipped if spec in (None, DEFAULT_SPEC) else load_spec(str(spec))
        interface.check_interface(self.spec, self._shipped)
        self._proof: Proof | None = None
        self._vacuity: list[str] | None = None

    def verify(
        self,
        station: Station,
        bounded: int | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        allow_partial: bool = False,
    ) -> StationResult:
        with Workers(timeout) as workers:
            binding = Binding(station)
            outcome = self._prove(binding, workers) if bounded is None else self._search(binding, workers, bounded)
            if workers.timed_out:
                outcome.reasons.append(f"time ran out after {timeout:g} s; raise --timeout")
        return self._result(binding, outcome, bounded, allow_partial)

    def _prove(self, binding: Binding, workers: Workers) -> _Outcome:
        spec = self.spec
        proving = workers.start(_proof, spec) if self._proof is None else None
        showing = workers.start(vacuity.doubts, spec) if self._vacuity is None else None
        breaches = workers.start(data.breaches, spec, binding).first()
        outcome = _Outcome()
        # The runs do not depend on the proof, so look for them meanwhile.
        weakening = None
        self._explain(binding, workers, breaches or [], outcome)
        proof = self._proof = proving.first() if proving else self._proof
        if proof and breaches:
            weakening = workers.start(_proof_without, spec, proof, {breach.rule for breach in breaches})
        if proof and proof.failures:
            self._investigate(binding, workers, proof, outcome)
        self._vacuity = showing.first() if showing else self._vacuity
        proof = weakening.first() if weakening else proof
        if proof and breaches is not None and self._vacuity is not None:
            outcome.proved = set(spec.hazards) - proof.lost
            outcome.doubts += self._vacuity
            outcome.evidence = {"obligations": proof.obligations, "data_rules": len(spec.data_rules)}
            outcome.evidence |= {"rules": len(spec.rules), "witnesses": len(spec.witnesses)}
            self._blame(breaches, proof, outcome)
        return outcome

    def _explain(self, binding: Binding, workers: Workers, breaches: list[Breach], outcome: _Outcome) -> None:
        """A finding for each breach and each hazard that its data rule protects against, with a run if there is one."""
        if not breaches:
            return
        from interlock_fv.verify.accidents import Investigator  # It brings in networkx, which a proof does not need.

        pairs = [(breach, hazard) for breach in breaches for hazard in self._protected(breach)]
        cases = [(number, *pair) for number, pair in enumerate(pairs[:MOST_TRACES])]
        investigator, lanes = Investigator(self.spec, binding), min(len(cases), os.cpu_count() or 1, 8)
        jobs = [workers.start(investigator.caused_by, cases[lane::lanes]) for lane in range(lanes)]
        searched = dict(answer for job in jobs for answer in job)
        for number, (breach, hazard) in enumerate(pairs):
            if accident := searched.get(number):
                objects = breach.objects or accident.objects
                finding = Finding(objects, breach.message, breach.location, accident.trace, accident.text)
            else:
                why = "no run to an accident was found, but the proof needs it" if number in searched else (
                    "time ran out before a run was found" if number < MOST_TRACES
                    else f"no run was sought, as only the first {MOST_TRACES} findings get one"
                )  # fmt: skip
                finding = Finding(breach.objects, f"{breach.message} ({why})", breach.location)
            outcome.findings[hazard].append(finding)
        outcome.reasons += [f"the station breaks data rule {rule}" for rule in dict.fromkeys(b.rule for b in breaches)]

    def _protected(self, breach: Breach) -> list[str]:
        hazards = [name for name in self.spec.data_rules[breach.rule].protects if name in self.spec.hazards]
        return hazards or list(self.spec.hazards)

    def _blame(self, breaches: list[Breach], proof: Proof, outcome: _Outcome) -> None:
        """A hazard may rest on a broken data rule that does not claim to protect against it."""
        for hazard in self.spec.hazards:
            if hazard in proof.lost and not outcome.findings[hazard]:
                outcome.findings[hazard] += [Finding(b.objects, b.message, b.location) for b in breaches]

    def _investigate(self, binding: Binding, workers: Workers, proof: Proof, outcome: _Outcome) -> None:
        """The spec itself is not proved. That alone is no accident, so look for one."""
        from interlock_fv.verify.accidents import Investigator

        causes = [_cause(self.spec, failure) for failure in proof.failures]
        outcome.reasons += [f"{location}: {cause}" for cause, location in causes]
        cause, location = causes[0]
        lost = [name for name in self.spec.hazards if name in proof.lost]
        found = {a.hazard: a for a in workers.start(Investigator(self.spec, binding).anywhere, lost)} if lost else {}
        for hazard in lost:
            if accident := found.get(hazard):
                message = f"{cause}; restore or strengthen the guard"
                finding = Finding(accident.objects, message, location, accident.trace, accident.text)
            else:
                finding = Finding((), f"{cause} (no run to this hazard was found)", location)
            outcome.findings[hazard].append(finding)

    def _search(self, binding: Binding, workers: Workers, rounds: int) -> _Outcome:
        from interlock_fv.verify.accidents import Investigator

        outcome = _Outcome()
        checking = workers.start(data.breaches, self.spec, binding)
        answers = list(workers.start(Investigator(self.spec, binding).bounded, rounds))
        breaches = checking.first() or []  # These only say which line to change; the search had no help from them.
        bound = f"{rounds} round{'s' * (rounds != 1)} with {TRAINS} trains"
        for answer in answers:
            if isinstance(answer, Answer):
                ended = "found no run" if answer is Answer.UNSAT else "gave up on finding a run"
                further = " to any further accident" if outcome.findings else ""
                outcome.reasons.append(f"a search of {bound} {ended}{further}; a bounded search proves nothing")
                continue
            suspects = [
                b for b in breaches if answer.hazard in self._protected(b) and b.objects in (answer.objects, ())
            ]
            junction = binding.station.junctions.get(answer.objects[0]) if answer.objects else None
            message, location = (
                f"found by a search of {bound}",
                junction.location if junction else Location(binding.station.file),
            )
            if suspects:
                message, location = "; also, ".join(breach.message for breach in suspects), suspects[0].location
            outcome.findings[answer.hazard].append(
                Finding(answer.objects, message, location, answer.trace, answer.text)
            )
        return outcome

    def _result(self, binding: Binding, outcome: _Outcome, bounded: int | None, allow_partial: bool) -> StationResult:
        spec, station = self.spec, binding.station
        left_out = tuple(scope.not_covered(binding, allow_partial))
        changed = tuple(
            Exclusion(
                (name,), text, at, scope.ALLOWED * allow_partial if narrows else "it takes nothing from the proof"
            )
            for name, text, at, narrows in interface.changes(spec, self._shipped)
        )
        unreachable = unreachable_edges(binding)
        doubts = interface.omissions(spec, self._shipped) + outcome.doubts
        if len(unreachable) == len(station.edges):
            doubts.append("no train can enter this station or stand in it, so a proof would be empty")
        if not all(exclusion.accepted for exclusion in left_out):
            doubts.append("part of the station is not covered; add the track, or use out_of_scope or --allow-partial")
        if not all(change.accepted for change in changed):
            doubts.append("the spec changes a hazard or the physical world; accept that with --allow-partial")
        properties = []
        for name, hazard in {**self._shipped.hazards, **spec.hazards}.items():
            findings = tuple(outcome.findings[name])
            proved = name in outcome.proved and not doubts
            verdict = worst(
                [finding.verdict for finding in findings] or [Verdict.PROVED if proved else Verdict.UNKNOWN]
            )
            properties.append(PropertyResult(name, hazard.doc, verdict, findings))
        explained = {name for p in properties for finding in p.findings for name in finding.objects}
        explained |= {name for exclusion in left_out for name in exclusion.objects}
        reasons = (*doubts, *outcome.reasons)
        verdict = worst([*(p.verdict for p in properties), *(Verdict.UNKNOWN for _ in reasons)])
        tightest = [slack for slack, _ in data.slacks(binding) if slack.metres >= 0][:1]
        return StationResult(
            name=station.name,
            file=station.file,
            verdict=verdict,
            counts=scope.counts(station),
            scope=Scope(
                spec.name, TRAINS if bounded else None, bounded, tuple(spec.assumptions.values()), left_out, changed
            ),
            properties=tuple(properties),
            reasons=reasons,
            assumed=tuple(scope.assumed(station)),
            warnings=tuple(scope.warnings(binding, unreachable, explained)) if outcome.evidence else (),
            notes=station.notes,
            slack=(*tightest, data.margin_slack(binding)) if verdict is Verdict.PROVED else (),
            evidence=outcome.evidence,
        )


def _proof(spec: Spec) -> Iterator[Proof]:
    yield induction.prove(spec)


def _proof_without(spec: Spec, proof: Proof, broken: set[str]) -> Iterator[Proof]:
    yield induction.without(spec, proof, broken)


def _cause(spec: Spec, failure: Failure) -> tuple[str, Location]:
    subject, occasion = failure.subject, failure.occasion
    if occasion == ANY_STATE:
        return f"the invariants were not shown to rule out {subject}", spec.hazards[subject].location
    if occasion == INITIAL:
        return f"invariant {subject} was not shown to hold at the start", spec.invariants[subject].location
    verb = "does not keep" if failure.decided else "was not shown to keep"
    return f"rule {occasion} {verb} invariant {subject}", spec.rules[occasion].location
