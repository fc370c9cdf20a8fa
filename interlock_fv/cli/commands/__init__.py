"""One module for each command, named after it, with the command as `command`."""

from __future__ import annotations

import importlib
import pkgutil

import click

from interlock_fv.report.text import plain
from interlock_fv.source.errors import suggest


class Commands(click.Group):
    """Imports only the command that is called, so that none slows the start of another."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_modules())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = _modules().get(cmd_name)
        return importlib.import_module(f"{__name__}.{module}").command if module else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if not (args[0] in _modules() or args[0].startswith("-") or ctx.resilient_parsing):
            ctx.fail(plain(f"there is no command '{args[0]}'; {suggest(args[0], self.list_commands(ctx))}"))
        return super().resolve_command(ctx, args)


def _modules() -> dict[str, str]:
    return {module.name.rstrip("_").replace("_", "-"): module.name for module in pkgutil.iter_modules(__path__)}
