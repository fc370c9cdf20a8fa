"""Verifies stations against one spec: prove the spec, check the data, and search wherever either fails."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from interlock_fv.engine import induction
from interlock_fv.engine.induction import Proof
from interlock_fv.engine.workers import Workers
from interlock_fv.logic.reader import load_spec
from interlock_fv.logic.spec import Spec
from interlock_fv.logic.structure import Structure
from interlock_fv.results import Finding, StationResult
from interlock_fv.station.model import Station
from interlock_fv.verify import DEFAULT_SPEC, DEFAULT_TIMEOUT, data, interface, vacuity
from interlock_fv.verify.conclusion import conclude
from interlock_fv.verify.facts import Binding
from interlock_fv.verify.outcome import Outcome

if TYPE_CHECKING:
    from interlock_fv.verify.findings import Finder


class Verifier:
    """The proof of the spec does not depend on the station, so one verifier makes it once."""

    def __init__(self, spec: str | None = None) -> None:
        self._shipped = load_spec(DEFAULT_SPEC)
        self.spec = self._shipped if spec in (None, DEFAULT_SPEC) else load_spec(str(spec))
        interface.check_interface(self.spec, self._shipped)
        self._proof: Proof | None = None
        self._vacuity: list[str] | None = None

    def model(self, station: Station) -> tuple[Spec, Structure]:
        """The spec that `verify` proves for this station, and the station as that spec sees it."""
        return self.spec, Binding(station).structure(self.spec)

    def prepare(self, timeout: float = DEFAULT_TIMEOUT) -> None:
        """Prove the spec now, so that processes forked from this one need not each do so."""
        with Workers(timeout) as workers:
            proving, showing = workers.start(_proof, self.spec), workers.start(vacuity.doubts, self.spec)
            self._proof, self._vacuity = proving.first(), showing.first()

    def verify(
        self,
        station: Station,
        bounded: int | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        allow_partial: bool = False,
    ) -> StationResult:
        outcome = Outcome()
        with Workers(timeout) as workers:
            binding = Binding(station)
            if bounded is None:
                self._prove(binding, workers, outcome)
            else:
                self._finder(binding, workers, outcome).search(bounded)
            if workers.timed_out:
                outcome.reasons.append(f"time ran out after {timeout:g} s; raise --timeout")
        if any(finding.accident for findings in outcome.findings.values() for finding in findings):
            self._replay(station, outcome)
        return conclude(self.spec, self._shipped, binding, outcome, bounded, allow_partial)

    def _prove(self, binding: Binding, workers: Workers, outcome: Outcome) -> None:
        spec = self.spec
        proving = workers.start(_proof, spec) if self._proof is None else None
        showing = workers.start(vacuity.doubts, spec) if self._vacuity is None else None
        breaches = workers.start(data.breaches, spec, binding).first()
        if breaches:  # The runs do not depend on the proof, so look for them meanwhile.
            self._finder(binding, workers, outcome).explain(breaches)
        proof = self._proof = proving.first() if proving else self._proof
        broken = {breach.rule for breach in breaches or ()}
        weakening = workers.start(_proof_without, spec, proof, broken) if proof and broken else None
        if proof and proof.failures:
            self._finder(binding, workers, outcome).investigate(proof)
        self._vacuity = showing.first() if showing else self._vacuity
        proof = weakening.first() if weakening else proof
        if proof is None or breaches is None or self._vacuity is None:
            return
        outcome.proved = set(spec.hazards) - proof.lost
        outcome.doubts += self._vacuity
        outcome.evidence = {"obligations": proof.obligations, "data_rules": len(spec.data_rules)}
        outcome.evidence |= {"rules": len(spec.rules), "witnesses": len(spec.witnesses)}
        for hazard in proof.lost.intersection(spec.hazards):
            # A hazard may rest on a broken data rule that does not claim to protect against it.
            if not outcome.findings[hazard]:
                outcome.findings[hazard] += [Finding(b.objects, b.message, b.location) for b in breaches]

    def _finder(self, binding: Binding, workers: Workers, outcome: Outcome) -> Finder:
        from interlock_fv.verify.findings import Finder  # It brings in networkx, which a proof does not need.

        return Finder(self.spec, binding, workers, outcome)

    def _replay(self, station: Station, outcome: Outcome) -> None:
        """An accident that the reference program does not also have is not reported as one."""
        from interlock_fv.verify.replay import Replayer, has_reference

        if has_reference(self.spec, self._shipped):
            replayer = Replayer(station)
            for hazard, findings in outcome.findings.items():
                findings[:] = [replayer.confirmed(hazard, finding) for finding in findings]


def _proof(spec: Spec) -> Iterator[Proof]:
    yield induction.prove(spec)


def _proof_without(spec: Spec, proof: Proof, broken: set[str]) -> Iterator[Proof]:
    yield induction.without(spec, proof, broken)
