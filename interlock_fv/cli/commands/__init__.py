"""One module for each command, named after it, with the command as `command`."""

from __future__ import annotations

import importlib
import pkgutil

import click


class Commands(click.Group):
    """Imports only the command that is called, so that none slows the start of another."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_modules())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = _modules().get(cmd_name)
        return importlib.import_module(f"{__name__}.{module}").command if module else None


def _modules() -> dict[str, str]:
    return {module.name.rstrip("_").replace("_", "-"): module.name for module in pkgutil.iter_modules(__path__)}
