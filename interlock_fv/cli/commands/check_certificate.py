"""The `check-certificate` command."""

from __future__ import annotations

from pathlib import Path

import click

from interlock_fv.cli.exits import Exit
from interlock_fv.cli.options import timeout_option
from interlock_fv.cli.output import progress


@click.command("check-certificate")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@timeout_option("For each station, and for each obligation.")
@click.option("--allow-partial", is_flag=True, help="Accept a proof that leaves out what is listed as not covered.")
def command(folder: Path, timeout: float, allow_partial: bool) -> None:
    """Check a proof again with a second solver, cvc5.

    DIR is what `verify --certificate` wrote. Exits 0 if it is accepted, 1 if something in it is missing, changed or
    false, 2 if it is no certificate or cvc5 is not installed, and 3 if something is undecided or not proved.

    \b
    Example:
      interlock-fv verify station.yaml --certificate proof
      interlock-fv check-certificate proof
    """
    from interlock_fv.report.certificate import audit_text
    from interlock_fv.verify.certificates.check import check_certificate

    with progress(f"checking {folder}") as tell:
        audit = check_certificate(folder, timeout, allow_partial, tell)
    click.echo(audit_text(audit))
    raise click.exceptions.Exit(Exit.OK if audit.accepted else Exit.VIOLATED if audit.faults else Exit.UNKNOWN)
