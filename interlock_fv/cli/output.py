"""What commands write besides their results: faults and progress, both on standard error."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import click

from interlock_fv.report.excerpts import Excerpts
from interlock_fv.report.text import plain
from interlock_fv.source.errors import Fault


def show_faults(faults: Iterable[Fault]) -> None:
    excerpts = Excerpts()
    for fault in faults:
        click.echo(excerpts.fault(fault), err=True)


@contextmanager
def progress(text: str) -> Iterator[None]:
    """One line that is shown, on a terminal only, for as long as the work lasts."""
    shown = sys.stderr.isatty()
    if shown:
        click.echo(plain(text)[: shutil.get_terminal_size().columns - 1], nl=False, err=True)
    try:
        yield
    finally:
        if shown:
            click.echo("\r\x1b[K", nl=False, err=True)
