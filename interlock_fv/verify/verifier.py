"""Verifies stations against a spec: prove the spec, check the data, and search wherever either fails."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from interlock_fv.engine import induction
from interlock_fv.engine.induction import Proof
from interlock_fv.engine.workers import Workers
from interlock_fv.logic.reader import load_spec
from interlock_fv.logic.spec import Spec
from interlock_fv.logic.structure import Structure
from interlock_fv.results import Finding, StationResult
from interlock_fv.station.model import Station
from interlock_fv.verify import DEFAULT_SPEC, DEFAULT_TIMEOUT, ROUTE_SPEC, interface, vacuity
from interlock_fv.verify.conclusion import conclude
from interlock_fv.verify.family import Family, family_named
from interlock_fv.verify.outcome import Outcome

if TYPE_CHECKING:
    from interlock_fv.verify.findings import Finder


@dataclass
class _Logic:
    """A spec, and what has been shown of it so far. None of that depends on a station."""

    spec: Spec
    shipped: Spec
    family: type[Family]
    proof: Proof | None = None
    vacuity: list[str] | None = None


class Verifier:
    """It proves a spec only once. Given none, it takes the shipped one that suits each station."""

    def __init__(self, spec: str | None = None) -> None:
        self._logic = _load(DEFAULT_SPEC if spec is None else spec)
        self._for_tables = None if spec is None else self._logic
        self.spec = self._logic.spec

    def model(self, station: Station) -> tuple[Spec, Structure]:
        """The spec that `verify` proves for this station, and the station as that spec sees it."""
        logic = self._logic_for(station)
        return logic.spec, logic.family(station).binding.structure(logic.spec)

    def prepare(self, timeout: float = DEFAULT_TIMEOUT) -> None:
        """Prove the spec now, so that processes forked from this one need not each do so."""
        logic = self._logic
        with Workers(timeout) as workers:
            proving = workers.start(_proof, logic.spec)
            showing = workers.start(vacuity.doubts, logic.spec, logic.family)
            logic.proof, logic.vacuity = proving.first(), showing.first()

    def verify(
        self,
        station: Station,
        bounded: int | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        allow_partial: bool = False,
    ) -> StationResult:
        """Raises `InputError` if the spec needs a control table that the station lacks."""
        logic, outcome = self._logic_for(station), Outcome()
        with Workers(timeout) as workers:
            family, checks = logic.family(station), None
            if station.crossings:
                from interlock_fv.verify.crossings.checks import Checks  # Most stations have none.

                checks = Checks(station, workers)
            if bounded is None:
                _prove(logic, family, workers, outcome)
            else:
                _finder(logic.spec, family, workers, outcome).search(bounded)
            if checks:
                checks.wait()
            if workers.timed_out:
                outcome.reasons.append(f"time ran out after {timeout:g} s; raise --timeout")
        if any(finding.accident for findings in outcome.findings.values() for finding in findings):
            _replay(logic, family, outcome)
        result = conclude(logic.spec, logic.shipped, family, outcome, bounded, allow_partial)
        return checks.added_to(result) if checks else result

    def _logic_for(self, station: Station) -> _Logic:
        if not station.signalling.routes:
            return self._logic
        self._for_tables = self._for_tables or _load(ROUTE_SPEC)
        return self._for_tables


def _load(name: str) -> _Logic:
    spec = load_spec(name)
    family = family_named(ROUTE_SPEC if "Route" in spec.sorts else DEFAULT_SPEC)
    shipped = spec if name == family.shipped else load_spec(family.shipped)
    interface.check_interface(spec, shipped)
    return _Logic(spec, shipped, family)


def _prove(logic: _Logic, family: Family, workers: Workers, outcome: Outcome) -> None:
    spec = logic.spec
    proving = workers.start(_proof, spec) if logic.proof is None else None
    showing = workers.start(vacuity.doubts, spec, logic.family) if logic.vacuity is None else None
    breaches = workers.start(family.breaches, spec).first()
    if breaches:  # The runs do not depend on the proof, so look for them meanwhile.
        _finder(spec, family, workers, outcome).explain(breaches)
    proof = logic.proof = proving.first() if proving else logic.proof
    broken = {breach.rule for breach in breaches or ()}
    weakening = workers.start(_proof_without, spec, proof, broken) if proof and broken and family.separable else None
    if proof and proof.failures:
        _finder(spec, family, workers, outcome).investigate(proof)
    logic.vacuity = showing.first() if showing else logic.vacuity
    proof = weakening.first() if weakening else proof
    if proof is None or breaches is None or logic.vacuity is None:
        return
    outcome.proved = set(spec.hazards) - proof.lost if family.separable or not breaches else set()
    outcome.doubts += logic.vacuity
    # A spec of one's own may work on the built-in layouts, and yet hold every train still on this one.
    is_own = spec is not logic.shipped and outcome.proved and not outcome.doubts
    if is_own and not family.sample(spec) and not workers.start(family.investigator(spec).moves).first():
        outcome.doubts.append("no train was shown to move on this station under this spec, so a proof may be empty")
    outcome.evidence = {"obligations": proof.obligations, "data_rules": len(spec.data_rules)}
    outcome.evidence |= {"rules": len(spec.rules), "witnesses": len(spec.witnesses)}
    for hazard in proof.lost.intersection(spec.hazards):
        # A hazard may rest on a broken data rule that does not claim to protect against it.
        if not outcome.findings[hazard]:
            outcome.findings[hazard] += [Finding(b.objects, b.message, b.location) for b in breaches]


def _finder(spec: Spec, family: Family, workers: Workers, outcome: Outcome) -> Finder:
    from interlock_fv.verify.findings import Finder  # It brings in networkx, which a proof does not need.

    return Finder(spec, family, workers, outcome)


def _replay(logic: _Logic, family: Family, outcome: Outcome) -> None:
    """An accident that the reference program does not also have is not reported as one."""
    from interlock_fv.verify.replay import has_reference

    if has_reference(logic.spec, logic.shipped):
        confirmed = family.confirmer()
        for hazard, findings in outcome.findings.items():
            findings[:] = [confirmed(hazard, finding) for finding in findings]


def _proof(spec: Spec) -> Iterator[Proof]:
    yield induction.prove(spec)


def _proof_without(spec: Spec, proof: Proof, broken: set[str]) -> Iterator[Proof]:
    yield induction.without(spec, proof, broken)
