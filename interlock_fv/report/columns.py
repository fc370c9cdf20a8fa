"""Tables of names and figures, for a terminal and for a page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from interlock_fv.report.text import aligned, plain


@dataclass(frozen=True)
class Table:
    """The first `words` columns hold text, and the others figures."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: int = 1

    def lines(self) -> list[str]:
        return aligned((self.headings, *self.rows), self.words)

    def html(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            styles = [""] * self.words + [' class="figure"'] * (len(cells) - self.words)
            pairs = zip(styles, cells, strict=True)
            return f"<tr>{''.join(f'<{tag}{style}>{escape(plain(cell))}</{tag}>' for style, cell in pairs)}</tr>"

        body = "".join(row("td", cells) for cells in self.rows)
        return (
            f'<div class="figures"><table><thead>{row("th", self.headings)}</thead><tbody>{body}</tbody></table></div>'
        )
