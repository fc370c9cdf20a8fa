"""The `view` command."""

from __future__ import annotations

from pathlib import Path

import click

from interlock_fv.cli.destinations import DATA_SUFFIXES, check_destinations
from interlock_fv.report.text import plain
from interlock_fv.source.errors import InputError, Location, refuse
from interlock_fv.source.files import write_text


@click.command("view")
@click.argument("file", metavar="RESULT.json")
@click.option("-o", "--output", metavar="REPORT.html", required=True, help="The report to write.")
def command(file: str, output: str) -> None:
    """Draw a stored result as one HTML file.

    It has a schematic, and each accident step by step.
    RESULT.json comes from `verify --json`; the station file is not needed. Exits 0 whatever the verdict.

    \b
    Example:
      interlock-fv view result.json -o report.html
    """
    from interlock_fv.report.stored import read_result
    from interlock_fv.report.viewer.page import verification_page

    check_destinations({"--output": output}, [file])
    try:
        stored = read_result(file)
    except InputError:
        if Path(file).suffix.lower() in DATA_SUFFIXES - {".json"} and Path(file).is_file():
            remedy = "give a file that `verify --json` wrote, or draw a station with `verify --html`"
            raise refuse(Location(file), "this is not a result", remedy) from None
        raise
    write_text(output, verification_page(stored.document), [file])
    click.echo(plain(f"Wrote {output}. Open it in a browser."), err=True)
