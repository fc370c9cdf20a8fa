"""The `routes` command."""

from __future__ import annotations

from pathlib import Path

import click

from interlock_fv.cli.destinations import check_destinations
from interlock_fv.report.terminal import count
from interlock_fv.report.text import plain
from interlock_fv.source.errors import Location, refuse
from interlock_fv.source.files import write_bytes, write_text


@click.command("routes")
@click.argument("file", metavar="STATION")
@click.option("-o", "--output", metavar="WITH_TABLE.yaml", help="Write the station with a newly derived control table.")
@click.option(
    "--xlsx", metavar="PATH", help="Write the table and its inspection tests: the derived one, or without -o its own."
)
def command(file: str, output: str | None, xlsx: str | None) -> None:
    """Derive a control table from the layout and its signals.

    Signals and sections that the layout lacks are added, and marked as assumed. Run `verify` on what is written.

    \b
    Example:
      interlock-fv routes layout.yaml -o with-table.yaml --xlsx inspection.xlsx
    """
    from interlock_fv.formats import load_station, station_to_yaml
    from interlock_fv.formats.companions import companions, saved_in
    from interlock_fv.report.inspection import inspection_workbook
    from interlock_fv.station.routes.derive import derive_table
    from interlock_fv.station.routes.equip import equip

    if output is None and xlsx is None:
        raise click.UsageError("give -o, --xlsx or both")
    station = given = load_station(file)
    inputs = [file, *companions(given)]
    check_destinations({"-o": output, "--xlsx": xlsx}, inputs)
    if output is not None or not given.signalling.routes:
        station = derive_table(equip(given))
    lines = [f"Note: {note}" for note in station.notes[len(given.notes) :]]
    signalling = station.signalling
    if not signalling.routes:
        why = f" ({station.notes[-1]})" if lines else ""
        raise refuse(Location(file), f"no route can be derived{why}", "add `signals`, with sections beyond them")
    if output is not None:
        write_text(output, station_to_yaml(saved_in(station, Path(output).parent)), inputs)
        counts = (count(len(getattr(signalling, noun)), noun) for noun in ("routes", "signals", "sections"))
        lines.insert(0, f"Wrote {output}: {', '.join(counts)}.")
        lines += [f"Note: the table that {file} already has is not used"] * bool(given.signalling.routes)
    known = set(given.assumptions)
    lines += [f"Assumed: {added.name}: {added.text}" for added in station.assumptions if added not in known]
    if xlsx is not None:
        write_bytes(xlsx, inspection_workbook(station), [*inputs, output or file])
        lines.append(f"Wrote {xlsx}: the control table, and its front and back tests.")
    click.echo("\n".join(map(plain, lines)))
