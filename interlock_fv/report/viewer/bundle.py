"""Packs the page's files and its data into one HTML file, which may load nothing and run no other script."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import re
from collections.abc import Iterable
from pathlib import Path
from string import Template
from typing import Any

from interlock_fv.report.text import plain

_HERE = Path(__file__).parent
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:function\*?|class|const) (\w+))", re.MULTILINE)


def bundle(entry: str, title: str, summary: Iterable[str], data: dict[str, Any]) -> str:
    """`entry` names the script that draws the page. `summary` is shown where scripts are not allowed to run."""
    modules: dict[str, str] = {}
    _add_module(entry, modules)
    script = '"use strict";\n' + "".join(modules.values())
    style = "".join(path.read_text("utf-8") for path in sorted((_HERE / "styles").glob("*.css")))
    return Template((_HERE / "page.html").read_text("utf-8")).substitute(
        policy=f"default-src 'none'; img-src data:; script-src {_digest(script)}; style-src {_digest(style)}",
        title=html.escape(plain(title)),
        summary=html.escape("\n".join(map(plain, summary))),
        # Without a `<`, no name can end the element or open a comment in it.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        style=style,
    )


def _add_module(name: str, modules: dict[str, str]) -> None:
    """A browser loads no ES module from a file, so each becomes a function's scope, after those that it imports."""
    if name in modules:
        return
    text = (_HERE / "scripts" / f"{name}.js").read_text("utf-8")
    for _, imported in _IMPORT.findall(text):
        _add_module(imported, modules)
    exports = ", ".join(exported for _, exported in _EXPORT.findall(text))
    body = _EXPORT.sub(r"\1", _IMPORT.sub(r"const \1 = $\2;", text))
    modules[name] = f"const ${name} = (() => {{\n{body}return {{ {exports} }};\n}})();\n"


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
