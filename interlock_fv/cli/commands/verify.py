"""The `verify` command."""

from __future__ import annotations

import math

import click

from interlock_fv.cli.exits import Exit, gravest
from interlock_fv.cli.output import progress, show_faults
from interlock_fv.report import terminal
from interlock_fv.report.as_json import to_json
from interlock_fv.report.excerpts import Excerpts
from interlock_fv.results import StationResult, Verdict
from interlock_fv.source.errors import Fault, InputError
from interlock_fv.source.files import check_output, write_text
from interlock_fv.verify import DEFAULT_TIMEOUT


def _seconds(_context: click.Context, _option: click.Parameter, value: float) -> float:
    if math.isnan(value) or value <= 0:
        raise click.BadParameter("give a number of seconds above 0")
    return value


@click.command("verify")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--json", "json_path", metavar="PATH", help="Also write the result as JSON; - for standard output alone.")
@click.option("--spec", metavar="NAME_OR_PATH", help="The interlocking logic: a shipped spec, or your own file.")
@click.option(
    "--bounded", metavar="ROUNDS", type=click.IntRange(min=1), help="Only search so many rounds. Never proves."
)
@click.option(
    "--timeout", metavar="SECONDS", default=DEFAULT_TIMEOUT, show_default=True, callback=_seconds, help="For each file."
)
@click.option("--strict", is_flag=True, help="Exit 4 if a proof comes with a warning or an assumed value.")
@click.option("--allow-partial", is_flag=True, help="Accept a proof that leaves out what is listed as not covered.")
def command(
    files: tuple[str, ...],
    json_path: str | None,
    spec: str | None,
    bounded: int | None,
    timeout: float,
    strict: bool,
    allow_partial: bool,
) -> None:
    """Prove each station safe, or show an accident and the line to change.

    FILE is a station file or railML 2. Exits 0 if proved, 1 if violated, 2 for bad input and 3 if unknown.

    \b
    Example:
      interlock-fv verify station.yaml --strict --json result.json
    """
    from interlock_fv.formats import load_station
    from interlock_fv.verify.verifier import Verifier

    verifier = Verifier(spec)
    inputs = [*files, *verifier.spec.files]
    if json_path not in (None, "-"):
        check_output(str(json_path), inputs)
    results: list[StationResult] = []
    faults: list[Fault] = []
    for number, file in enumerate(files, 1):
        try:
            with progress(f"[{number}/{len(files)}] verifying {file}"):
                results.append(verifier.verify(load_station(file), bounded, timeout, allow_partial))
        except InputError as error:
            show_faults(error.faults)
            faults += error.faults
            continue
        if json_path != "-":
            click.echo(terminal.render(results[-1], Excerpts()) + "\n" * (len(files) > 1))
    if json_path == "-":
        click.echo(to_json(results, faults), nl=False)
    elif len(files) > 1:
        click.echo(terminal.summary(results, len(files) - len(results)))
    if json_path not in (None, "-"):
        write_text(str(json_path), to_json(results, faults), inputs)
    raise click.exceptions.Exit(
        gravest([*(_exit(result, strict) for result in results), *(Exit.BAD_INPUT for _ in faults)])
    )


def _exit(result: StationResult, strict: bool) -> Exit:
    if result.verdict is not Verdict.PROVED:
        return Exit.VIOLATED if result.verdict is Verdict.VIOLATED else Exit.UNKNOWN
    return Exit.NOT_CLEAN if strict and (result.warnings or result.assumed) else Exit.OK
