"""The `view` command."""

from __future__ import annotations

import click

from interlock_fv.report.text import plain
from interlock_fv.source.files import check_output, write_text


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

    check_output(output, [file])
    write_text(output, verification_page(read_result(file).document), [file])
    click.echo(plain(f"Wrote {output}. Open it in a browser."), err=True)
