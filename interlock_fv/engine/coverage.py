"""Generates test runs from a spec: one in which each rule is taken, and one in which each guard clause refuses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from interlock_fv.engine.ground import Env
from interlock_fv.engine.search import Search
from interlock_fv.engine.solver import Answer
from interlock_fv.engine.symbolic import Truth, Unknown, both, either, invert
from interlock_fv.logic.runs import Step
from interlock_fv.logic.spec import Rule
from interlock_fv.logic.terms import BOOL, REAL


class Aim(NamedTuple):
    """That a rule is taken; or, with a `clause`, that this clause refuses it."""

    rule: str
    clause: str = ""


class Probe(NamedTuple):
    """A run whose last step meets the aim. The steps before it are allowed, but may pass through a hazard."""

    aim: Aim
    steps: tuple[Step, ...]
    alone: bool  # no other clause refuses the last step


class _Attempt(NamedTuple):
    """An instance of a rule, tried after the last round, with the truth of each clause there."""

    env: Env
    clauses: dict[str, Truth]


class Prober(Search):
    def probes(self, aims: Iterable[Aim], effort: int, only_alone: bool = False) -> Iterator[Probe]:
        """A run for each aim that can be met. A clause refuses with as few others as can be managed, if any."""
        attempts: dict[str, list[_Attempt]] = {}
        for aim in aims:
            if aim.rule not in attempts:
                attempts[aim.rule] = list(self._attempts(self.evaluator.spec.rules[aim.rule]))
            if probe := self._meet(aim, attempts[aim.rule], effort, only_alone):
                yield probe

    def _attempts(self, rule: Rule) -> Iterator[_Attempt]:
        ground = self._ground
        finite = [param for param in rule.params if param.type != REAL]
        reals = {param.name: ground.fresh(REAL) for param in rule.params if param.type == REAL}
        for values in product(*(ground.structure.domains[param.type] for param in finite)):
            env = {**reals, **{param.name: value for param, value in zip(finite, values, strict=True)}}
            truths = {c.name: ground.named(ground.value(c.holds, self._cells, env), BOOL) for c in rule.clauses}
            yield _Attempt(env, truths)

    def _meet(self, aim: Aim, attempts: list[_Attempt], effort: int, only_alone: bool) -> Probe | None:
        others = [clause.name for clause in self.evaluator.spec.rules[aim.rule].clauses if clause.name != aim.clause]
        excused = [[], *([name] for name in others), others] if aim.clause and not only_alone else [[]]
        for free in excused:
            chosen = {}
            for attempt in attempts:
                refuses = invert(attempt.clauses[aim.clause]) if aim.clause else True
                wish = both(refuses, *(attempt.clauses[name] for name in others if name not in free))
                if wish is not False:
                    chosen[self._literal(wish)] = attempt.env
            if chosen and self._solver.check([self._literal(either(*map(Unknown, chosen)))], effort) is Answer.SAT:
                env = next(env for literal, env in chosen.items() if self._solver.truth(literal))
                args = {name: self._solver.number(v) if type(v) is Unknown else v for name, v in env.items()}
                return Probe(aim, (*self._steps(self._fired()), Step(aim.rule, args)), not free)
        return None
