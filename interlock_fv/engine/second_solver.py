"""The one adapter to cvc5, which shares no code with z3 and is only there to check certificates."""

from __future__ import annotations

import importlib
from enum import Enum


class Reply(Enum):
    UNSAT = "unsat"
    SAT = "sat"
    UNDECIDED = "unknown"


def version() -> str | None:
    """None if cvc5 is not installed."""
    try:
        return str(importlib.import_module("cvc5").__version__)
    except ImportError:
        return None


def solve(script: str) -> Reply:
    """The answer to a script with one `check-sat`. It may never come, so call this where it can be stopped."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "false")
    solver.setOption("enum-inst", "true")  # Where matching runs dry, go on instead of giving up.
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    # A command that failed also says so here, and then nothing that follows it counts.
    return {"unsat": Reply.UNSAT, "sat": Reply.SAT}.get(said.strip(), Reply.UNDECIDED)
