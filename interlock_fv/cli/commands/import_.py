"""The `import` command."""

from __future__ import annotations

import click

from interlock_fv.report.terminal import count
from interlock_fv.report.text import plain
from interlock_fv.source.files import check_output, write_text


@click.command("import")
@click.argument("file")
@click.option("-o", "--output", metavar="STATION.yaml", required=True, help="The station file to write.")
def command(file: str, output: str) -> None:
    """Turn a railML 2 file into a station file, with each assumed value marked.

    \b
    Example:
      interlock-fv import asker.railml -o asker.yaml
    """
    from interlock_fv.formats import load_station, station_to_yaml
    from interlock_fv.verify import scope

    check_output(output, [file])
    station = load_station(file)
    write_text(output, station_to_yaml(station), [file])
    lines = [f"Wrote {output}: {', '.join(count(n, noun) for noun, n in scope.counts(station).items() if n)}."]
    lines += [f"Note: {note}" for note in station.notes]
    lines += [f"Not covered: {gap.location}: {gap.name}: {gap.cause}" for gap in station.gaps]
    if assumed := list(scope.assumed(station)):
        lines.append(f"It has {count(len(assumed), 'assumed values')}. Replace each mark with the surveyed value.")
    click.echo("\n".join(map(plain, lines)))
