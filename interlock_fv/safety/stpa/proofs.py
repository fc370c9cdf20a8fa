"""Proves a changed spec from the proof of the spec as it was: only the changed rules have anything new to show."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlock_fv.engine import induction
from interlock_fv.engine.induction import Proof
from interlock_fv.engine.obligations import theory_of
from interlock_fv.logic.deviations import STRIKE, STRUCK, restricted
from interlock_fv.logic.spec import Claim, Rule, Spec
from interlock_fv.logic.structure import Structure
from interlock_fv.logic.terms import BOOL, Apply, Const, Op, Read, Var, any_of, negate

_UNSHOWN = "not.shown"


class Extension:
    """`proof` is a complete proof of `spec`, so it covers every step of `changed` in which no fault strikes."""

    def __init__(self, spec: Spec, proof: Proof, changed: Spec, structure: Structure) -> None:
        assert not proof.lost
        self._proof, self._faulty = proof, {rule.name: rule for rule in _faulty_steps(changed)}
        data_rules = {**spec.data_rules, **dict(_absences(spec, structure))}
        self._spec = replace(changed, rules={**spec.rules, **self._faulty}, data_rules=data_rules)
        self._alone = replace(self._spec, rules=self._faulty, hazards={})

    def keeps_all(self) -> bool:
        """Whether a short try shows that the faulty steps keep every invariant."""
        return not self._lost(self._alone)

    def keeps_all_at_length(self) -> bool:
        return not induction.prove(self._alone).lost

    def excluded(self) -> set[str]:
        """The hazards that stay proved by those invariants that the faulty steps do keep."""
        return set(self._spec.hazards) - self._lost(self._spec)

    def _lost(self, spec: Spec) -> frozenset[str]:
        # An obligation that rests on a lost premise is proved again, or is lost in its turn.
        keys = [(obligation.subject, obligation.occasion) for obligation in theory_of(spec).obligations]
        uses = {key: frozenset([_UNSHOWN]) if key[1] in self._faulty else self._proof.uses[key] for key in keys}
        return induction.without(spec, replace(self._proof, uses=uses), [_UNSHOWN]).lost - {_UNSHOWN}


def _faulty_steps(changed: Spec) -> Iterator[Rule]:
    for rule in changed.rules.values():
        if switches := [param for param in rule.params if param.type == STRIKE]:
            some = any_of(*(Apply(Op.EQ, (switch, Const(STRUCK, STRIKE)), BOOL) for switch in switches))
            yield replace(restricted(rule, some), name=f"{rule.name}.faulty")


def impossible(spec: Spec, structure: Structure) -> set[str]:
    """The hazards that need a kind of object of which the station has none."""
    return {name for name, hazard in spec.hazards.items() if any(not structure.size(p.type) for p in hazard.params)}


def _absences(spec: Spec, structure: Structure) -> Iterator[tuple[str, Claim]]:
    """What is true of nothing here, such as having blades on plain line."""
    for name, fact in spec.facts.items():
        if fact.type == BOOL and len(fact.index) == 1:
            element, elements = Var("element", fact.index[0]), structure.domains[fact.index[0]]
            if not any(structure.facts[name][each] for each in elements):
                holds = negate(Read(name, (element,), BOOL))
                yield f"never.{name}", Claim(name, name, (element,), holds, fact.location)
