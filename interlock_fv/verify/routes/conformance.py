"""The `conform` check for a station with a control table."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from interlock_fv.engine.coverage import Aim, Probe, Prober
from interlock_fv.engine.workers import Workers
from interlock_fv.formats import load_station
from interlock_fv.logic.evaluate import Evaluator
from interlock_fv.logic.spec import Spec
from interlock_fv.logic.terms import Value
from interlock_fv.reference.routes.lineside import Lineside
from interlock_fv.source.shipped import shipped
from interlock_fv.station.model import Station
from interlock_fv.station.signalling import Route
from interlock_fv.verify.conformance.checker import GENERATED, SIMULATED, SOURCES, WALKED, Effort
from interlock_fv.verify.conformance.verdicts import Conformance, Mismatch, Refusals, RuleCoverage
from interlock_fv.verify.routes import faults, runs, windows
from interlock_fv.verify.routes.facts import RouteBinding
from interlock_fv.verify.routes.lockstep import DisagreementError, Lockstep, Tally, compared

EFFORT = Effort(walked=6000, simulated=4000)
_GROUND = Path(__file__).parents[1] / "grounds" / "routes.yaml"
_BUILT_IN = (_GROUND, *(shipped("stations") / f"route-{name}.yaml" for name in ("junction", "loop")))
_OWN_EFFORT, _BUILT_IN_EFFORT = 1_000_000, 10_000_000  # What is hard to reach on a station is easy on one of these.
_MOST_PROBED_PIECES = 20
_DEADLINE = 1200.0  # seconds, and only a last resort: its effort is what bounds z3
_ROUNDS = 25
_STEPS_IN_A_SIMULATION = 2000
_SMALL_STATION = 40  # routes; beyond that each simulated step costs more, so there are fewer


class _Checker:
    """One station's runs. Each method raises `DisagreementError`, and leaves in `source` what was being run."""

    def __init__(self, spec: Spec, station: Station, seed: int) -> None:
        self._spec, self._seed, self._dice = spec, seed, random.Random(seed)
        self._binding, self._lineside = RouteBinding(station), Lineside(station)
        self.tallies = {source: Tally() for source in SOURCES}
        self.source = GENERATED
        self.is_safe = not faults.breaches(spec, self._binding, spec)

    def unmet(self, aims: Sequence[Aim]) -> list[Aim]:
        tally = self.tallies[GENERATED]
        return [aim for aim in aims if not (tally.refused[aim] if aim.clause else tally.taken[aim.rule])]

    def generate(self, workers: Workers, aims: Sequence[Aim], effort: int) -> None:
        for routes, probe in workers.start(self._probes, aims, effort):
            run = self._start(GENERATED, windows.around(self._binding, routes))
            for rule, args in probe:
                run.take(rule, **args)

    def _probes(self, aims: Sequence[Aim], effort: int) -> Iterator[tuple[list[Route], Probe]]:
        binding, left = self._binding, list(aims)
        siblings = ([r, q] for r in binding.routes for q in binding.routes if r.entry == q.entry and r is not q)
        for routes in [*windows.typical(binding), *filter(None, [next(siblings, None)])]:
            part = windows.around(binding, routes)
            if left and len(part["Edge"]) <= _MOST_PROBED_PIECES:
                prober = Prober(self._spec, binding.structure(self._spec, part), effort, 2 * (self._seed % 2**30))
                for aim in list(left):
                    if probe := prober.meeting(aim):
                        left.remove(aim)
                        yield routes, probe

    def walk(self, steps: int) -> None:
        """Each walk has a route, one that follows it, and two that it names."""
        rows, dice = self._binding.plan.signalling.routes, self._dice
        while self.tallies[WALKED].steps < steps:
            route = dice.choice(self._binding.routes)
            named = dice.sample(route.conflicts, min(2, len(route.conflicts)))
            onward = [name for name, row in rows.items() if row.entry == route.exit]
            chosen = dict.fromkeys([route.name, *named, *dice.sample(onward, min(1, len(onward)))])
            run = self._start(WALKED, windows.around(self._binding, (rows[name] for name in chosen)))
            runs.walk(run, dice, _ROUNDS)
            self._check_invariants(run)

    def simulate(self, steps: int) -> None:
        steps = steps * _SMALL_STATION // max(len(self._binding.routes), _SMALL_STATION)
        for _ in range(steps // 50):  # Some runs end early.
            if (left := steps - self.tallies[SIMULATED].steps) > 0:
                run = self._start(SIMULATED, {}, trains=16)
                runs.Follower(run, self._dice.getrandbits(32)).follow(min(left, _STEPS_IN_A_SIMULATION))
                self._check_invariants(run)

    def _start(self, source: str, part: Mapping[str, Sequence[Value]], trains: int = 3) -> Lockstep:
        self.source = source
        structure = self._binding.structure(self._spec, {**part, "Train": range(trains)})
        return Lockstep(self._binding, self._lineside, Evaluator(self._spec, structure), self.tallies[source])

    def _check_invariants(self, run: Lockstep) -> None:
        """They rest on the data rules, and are costly, so they are tried at the end of each run on a safe table."""
        for name, claim in self._spec.invariants.items() if self.is_safe else ():
            if run.evaluator.breaches(claim, run.state):
                raise DisagreementError(run.steps, f"invariant {name} does not hold")


def conform(
    spec: Spec, station: Station, seed: int = 0, timeout: float = _DEADLINE, effort: Effort = EFFORT
) -> Conformance:
    """`timeout` is for z3. What the station gives it no occasion for, as an overrun, is tried on built-in layouts."""
    aims = [Aim(rule.name, clause) for rule in spec.rules.values() for clause in ("", *compared(rule))]
    own = current = _Checker(spec, station, seed)
    extra, mismatch, unmet = Tally(), None, aims
    with Workers(timeout) as workers:
        try:
            for path in (None, *_BUILT_IN):
                if unmet and not workers.timed_out:
                    current = _Checker(spec, load_station(path), seed) if path else own
                    current.tallies[GENERATED] = extra if path else current.tallies[GENERATED]
                    current.generate(workers, unmet, _BUILT_IN_EFFORT if path else _OWN_EFFORT)
                    unmet = current.unmet(unmet)
            current = own
            own.walk(effort.walked)
            own.simulate(effort.simulated)
        except DisagreementError as found:
            source = current.source + " on a built-in layout" * (current is not own)
            summary = "the reference program and the spec disagree"
            mismatch = Mismatch(summary, source, tuple(found.steps), found.details, len(found.steps))
        gaps = [f"z3 ran out of time after {timeout:g} s"] * workers.timed_out
    if unmet and not mismatch:
        gaps.append(f"no generated run covers {', '.join('.'.join(filter(None, aim)) for aim in unmet)}")
    borrowed = set(own.unmet(aims)) - set(unmet)
    return Conformance(
        station=station.name,
        spec=spec.name,
        seed=seed,
        runs={source: tally.runs for source, tally in own.tallies.items()},
        steps={source: tally.steps for source, tally in own.tallies.items()},
        invariants=len(spec.invariants) * own.is_safe,
        rules={name: _coverage(name, aims, own.tallies, extra, borrowed) for name in spec.rules},
        accidents=tuple(sorted({accident for tally in own.tallies.values() for accident in tally.accidents})),
        gaps=tuple(gaps),
        mismatch=mismatch,
    )


def _coverage(rule: str, aims: list[Aim], own: Mapping[str, Tally], extra: Tally, borrowed: set[Aim]) -> RuleCoverage:
    clauses = {}
    for aim in (aim for aim in aims if aim.rule == rule and aim.clause):
        tallies = [*own.values(), *[extra] * (aim in borrowed)]
        clauses[aim.clause] = Refusals(sum(t.refused[aim] for t in tallies), sum(t.refused_alone[aim] for t in tallies))
    generated, walked, simulated = (own[source].taken[rule] for source in SOURCES)
    elsewhere = frozenset(aim.clause or rule for aim in borrowed if aim.rule == rule)
    return RuleCoverage(generated or extra.taken[rule], walked, simulated, clauses, elsewhere)
