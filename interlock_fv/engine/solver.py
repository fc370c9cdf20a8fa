"""The one adapter to z3: SMT-LIB text in, answers out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import Enum
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from interlock_fv.source.numbers import Exact, exact

VERSION: str = z3.get_version_string()


class Answer(Enum):
    SAT = "sat"
    UNSAT = "unsat"
    UNDECIDED = "undecided"


@cache
def _context(process: int) -> Any:
    """z3's choices depend on all that its context has seen, so a child does not go on with its parent's."""
    return z3.Context()


class Solver:
    """An incremental solver. A literal is the name of a Boolean constant, with `!` before it for its negation."""

    def __init__(self, text: str, seed: int = 0) -> None:
        self._context = _context(os.getpid())
        self._solver = z3.SimpleSolver(self._context)
        # z3's older simplex is the faster one on these problems; odd seeds try the newer.
        self._solver.set("arith.solver", 6 if seed % 2 else 2, "random_seed", seed, "ctrl_c", False)
        self._boolean = z3.BoolSort(self._context)
        self._literals: dict[str, Any] = {}
        self._model: Any = None
        self.add(text)

    def add(self, text: str) -> None:
        self._solver.from_string(text)

    def build_models(self, wanted: bool) -> None:
        """Without models of its quantifiers, z3 gives up quickly on what it cannot refute."""
        self._solver.set("mbqi", wanted)

    @contextmanager
    def supposing(self, formula: str) -> Iterator[None]:
        self._solver.push()
        try:
            self.add(f"(assert {formula})")
            yield
        finally:
            self._solver.pop()

    def check(self, literals: Iterable[str], effort: int) -> Answer:
        """`effort` counts z3's own steps, not seconds, so that a busy machine gives the same answer. 0 is no limit."""
        self._solver.set("rlimit", min(effort, 2**32 - 1))
        asts = [self._literal(literal).as_ast() for literal in literals]
        # Solver.check would spend longer casting its arguments than z3 takes to answer.
        solver = self._solver
        answer = z3.Z3_solver_check_assumptions(solver.ctx.ref(), solver.solver, len(asts), (z3.Ast * len(asts))(*asts))
        if answer == z3.Z3_L_TRUE:
            self._model = solver.model()
            return Answer.SAT
        return Answer.UNSAT if answer == z3.Z3_L_FALSE else Answer.UNDECIDED

    def core(self) -> set[str]:
        """The positive literals that the last UNSAT answer used."""
        return {literal.decl().name() for literal in self._solver.unsat_core()}

    def truth(self, name: str) -> bool:
        """The value of a Boolean constant in the last SAT answer."""
        context = self._context.ref()
        constant = z3.Z3_get_app_decl(context, self._literal(name).ast)
        value = z3.Z3_model_get_const_interp(context, self._model.model, constant)  # null if any value will do
        return bool(value) and bool(z3.Z3_get_bool_value(context, value) == z3.Z3_L_TRUE)

    def number(self, name: str) -> Exact:
        return exact(Fraction(self._model.eval(z3.Real(name, self._context), model_completion=True).as_string()))

    def _literal(self, literal: str) -> Any:
        if literal not in self._literals:
            context = self._context.ref()
            if literal[0] == "!":
                term = z3.Z3_mk_not(context, self._literal(literal[1:]).ast)
            else:
                term = z3.Z3_mk_const(context, z3.Z3_mk_string_symbol(context, literal), self._boolean.ast)
            self._literals[literal] = z3.BoolRef(term, self._context)
        return self._literals[literal]
