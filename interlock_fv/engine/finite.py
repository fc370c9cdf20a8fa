"""Spells a data rule on one finite structure as SMT-LIB without quantifiers, in text that grows as the structure does.

Elements are the integers from 0, and facts are tables of equations. A quantifier becomes an `or` over its sort. Where
an equation such as `edge[z] == e` narrows it, the `or` runs along a linked list of the elements for that key instead.
The lists are not taken on trust: the script also has to show that they stay in their sort and leave no element out.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import count, pairwise, product

from interlock_fv.engine.smtlib import Printer, conjunction, constant, sort_name
from interlock_fv.logic.joins import Level, Lookup, plan
from interlock_fv.logic.spec import Claim, Spec, Symbol
from interlock_fv.logic.structure import Structure
from interlock_fv.logic.terms import Exists, Term, Value, Var, free_variables, symbols


def refutation(spec: Spec, structure: Structure, claim: Claim) -> str:
    """Declarations and assertions that are unsatisfiable exactly if the claim is true of the structure."""
    return _FinitePrinter(spec, structure).script(claim)


def _disjunction(parts: Iterable[str]) -> str:
    listed = list(parts)
    return f"(or {' '.join(listed)})" if len(listed) > 1 else listed[0] if listed else "false"


class _FinitePrinter(Printer):
    def __init__(self, spec: Spec, structure: Structure) -> None:
        super().__init__(spec)
        self._structure = structure
        self._numbers = count(1)
        self._definitions: list[str] = []
        self._lemmas: list[str] = []
        self._lists: dict[tuple[str, tuple[str, ...]], list[str]] = {}

    def script(self, claim: Claim) -> str:
        spec = self._spec
        lines = [f"(define-sort S.{name} () Int) ; {self._structure.size(name)} elements" for name in spec.sorts]
        for name, members in spec.enums.items():
            lines.append(f"(declare-datatype S.{name} ({' '.join(f'(m.{member})' for member in members)}))")
        for name in sorted(symbols(claim.closed)):
            lines += self._table(spec.facts[name])
        rule = self.term(claim.closed)
        return "\n".join([*lines, *self._definitions, f"(assert (not {conjunction([rule, *self._lemmas])}))"])

    def term(self, term: Term, changed: Iterable[str] = ()) -> str:
        if not isinstance(term, Exists):
            return super().term(term)
        before, levels = plan(term, self._structure.size, self._spec.facts)
        scope = sorted(free_variables(term), key=lambda variable: variable.name)
        return conjunction([*map(self.term, before), *self._loops(levels, scope)])

    def _loops(self, levels: list[Level], scope: list[Var]) -> list[str]:
        """The first loop as an `or` of calls to a new function, whose body holds the other loops."""
        if not levels:
            return []
        level, inner = levels[0], [*scope, levels[0].variable]
        body = conjunction([*map(self.term, level.filters), *self._loops(levels[1:], inner)])
        name = f"case.{next(self._numbers)}"
        params = " ".join(f"(v.{variable.name} {sort_name(variable.type)})" for variable in inner)
        self._definitions.append(f"(define-fun {name} ({params}) Bool {body})")
        call = " ".join([name, *(f"v.{variable.name}" for variable in scope)])
        return [_disjunction(f"({call} {candidate})" for candidate in self._candidates(level))]

    def _candidates(self, level: Level) -> list[str]:
        sort, source = level.variable.type, level.source
        domain = self._structure.domains[sort]
        if isinstance(source, Lookup) and not source.facts:
            return [self.term(source.key)]
        if isinstance(source, Lookup) and domain and {sort, source.key.type} <= self._spec.sorts.keys():
            key = self.term(source.key)
            return [f"({member} {key})" for member in self._list(sort, source.facts, source.key.type)]
        return [self._value(element, sort) for element in domain]

    def _list(self, sort: str, chain: tuple[str, ...], key_sort: str) -> list[str]:
        """Functions that give a key's first element, its second and so on. A short list repeats its last element."""
        if (sort, chain) in self._lists:
            return self._lists[sort, chain]
        name, domains = f"list.{next(self._numbers)}", self._structure.domains
        groups = self._structure.inverse(sort, chain)
        members = [f"{name}.{position}" for position in range(max(map(len, groups.values())))]
        firsts = {key: groups.get(key, domains[sort])[0] for key in domains[key_sort]}
        nexts = dict(pair for group in groups.values() for pair in pairwise([*group, group[-1]]))
        lines = [f"; {name}: the elements of {sort} by {' of '.join(reversed(chain))}"]
        for function, index, table in ((members[0], key_sort, firsts), (f"{name}.next", sort, nexts)):
            lines.append(f"(declare-fun {function} (S.{index}) S.{sort})")
            lines += [f"(assert (= ({function} {key}) {value}))" for key, value in table.items()]
            self._stays_in(sort, [f"({function} {key})" for key in domains[index]])
        lines += [
            f"(define-fun {member} ((key S.{key_sort})) S.{sort} ({name}.next ({previous} key)))"
            for previous, member in pairwise(members)
        ]
        its_key = reduce(lambda inner, fact: f"(f.{fact} {inner})", chain, "e")
        listed = _disjunction(f"(= e ({member} {its_key}))" for member in members)
        lines.append(f"(define-fun {name}.has ((e S.{sort})) Bool {listed})")
        self._lemmas += [f"({name}.has {element})" for element in domains[sort]]
        self._definitions += lines
        self._lists[sort, chain] = members
        return members

    def _table(self, fact: Symbol) -> Iterator[str]:
        yield f"(declare-fun f.{fact.name} ({' '.join(map(sort_name, fact.index))}) {sort_name(fact.type)})"
        entries = []
        for index in product(*(self._structure.domains[sort] for sort in fact.index)):
            value = reduce(lambda table, element: table[element], index, self._structure.facts[fact.name])
            args = " ".join(map(self._value, index, fact.index))
            entries.append(f"(f.{fact.name} {args})" if args else f"f.{fact.name}")
            yield f"(assert (= {entries[-1]} {self._value(value, fact.type)}))"
        if fact.type in self._spec.sorts:
            self._stays_in(fact.type, entries)

    def _stays_in(self, sort: str, terms: list[str]) -> None:
        self._lemmas += [f"(< (- 1) {term} {self._structure.size(sort)})" for term in terms]

    def _value(self, value: Value, sort: str) -> str:
        return str(value) if sort in self._spec.sorts else constant(value)
