"""The command line: thin commands that read arguments, call the library and print."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence

import click

from interlock_fv.cli.commands import Commands
from interlock_fv.cli.exits import Exit
from interlock_fv.cli.output import show_crash, show_faults
from interlock_fv.source.errors import InputError

# A large station is millions of objects that stay. By default Python looks for garbage among them after every 700.
_YOUNG_OBJECTS = 1_000_000


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="interlock-fv", prog_name="interlock-fv")
def interlock_fv() -> None:
    """Prove a railway station's interlocking data safe, or show the accident.

    \b
    Example:
      interlock-fv init my-station
      interlock-fv verify my-station/station.yaml
    """


def run(arguments: Sequence[str]) -> int:
    """The exit code. Nothing but a verdict may give 0, 1, 3 or 4, so click is not left to exit by itself."""
    try:
        with interlock_fv.make_context("interlock-fv", list(arguments)) as context:
            interlock_fv.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except SystemExit as stop:
        return int(stop.code or 0)
    except click.ClickException as error:
        error.show()
        return Exit.BAD_INPUT
    except InputError as error:
        show_faults(error.faults)
        return Exit.BAD_INPUT
    except KeyboardInterrupt:
        click.echo("Interrupted: no verdict.", err=True)
        return Exit.INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.BROKEN_PIPE
    except Exception:
        show_crash("no verdict")
        return Exit.INTERNAL_ERROR
    return Exit.OK


def main() -> None:
    gc.set_threshold(_YOUNG_OBJECTS)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")  # A name that the terminal cannot show must not cost the verdict.
    code = int(run(sys.argv[1:]))
    gc.freeze()  # Python would otherwise walk every object once more on its way out.
    sys.exit(code)
