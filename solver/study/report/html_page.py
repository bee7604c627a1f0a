"""Builds one HTML page that needs no other file. All text that goes in is escaped here."""

from collections.abc import Iterable, Mapping, Sequence

from solver.base.svg import Drawing, plain
from solver.version import __version__

_STYLE = """
body { font: 15px/1.45 sans-serif; color: #1c2128; background: #fff; max-width: 1120px;
  margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h2 { margin-top: 1.8em }
svg { width: 548px; max-width: 100%; vertical-align: top; margin: 4px }
.scrolls { overflow-x: auto }
table { border-collapse: collapse; margin: 1em 0; overflow-wrap: normal }
th, td { padding: 3px 10px; text-align: right; border-bottom: 1px solid #cfd4db }
th:first-child, td:first-child { text-align: left }
th button { all: unset; cursor: pointer }
th button:focus-visible { outline: 2px solid #1f66c9 }
[aria-sort=ascending]::after { content: " ▲" } [aria-sort=descending]::after { content: " ▼" }
.verdict { font-size: 17px; background: #eef4fc; padding: .7em 1em; border-radius: 6px }
.fault { border-left: 4px solid #c4231a; padding-left: .7em }
pre { background: #f2f3f5; padding: 1em; white-space: pre-wrap }
"""
_SORTING = """
for (const button of document.querySelectorAll("th button")) button.onclick = () => {
  const head = button.parentNode, body = head.closest("table").tBodies[0];
  const sign = head.ariaSort == "ascending" ? -1 : 1;
  for (const other of head.parentNode.cells) other.ariaSort = null;
  head.ariaSort = sign > 0 ? "ascending" : "descending";
  const value = row => Number(row.cells[head.cellIndex].dataset.value);
  body.append(...[...body.rows].sort((a, b) => sign * (value(a) - value(b))));
};
"""


class Page:
    def __init__(self, title: str) -> None:
        self._title = title
        self._parts: list[str] = []
        if title:
            self.add("h1", title)

    def add(self, tag: str, text: str, kind: str = "") -> None:
        start_tag = f'{tag} class="{kind}"' if kind else tag
        self._parts.append(f"<{start_tag}>{plain(text)}</{tag}>")

    def add_drawings(self, drawings: Iterable[Drawing]) -> None:
        self._parts.append(f"<div>{''.join(drawing.svg() for drawing in drawings)}</div>")

    def add_table(self, titles: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        head = "".join(f"<th>{plain(title)}</th>" for title in titles)
        self._table(head, ([f"<td>{plain(text)}</td>" for text in row] for row in rows))

    def add_sortable_table(
        self, titles: Mapping[str, str], rows: Iterable[Sequence[tuple[str, float]]]
    ) -> None:
        head = "".join(
            f'<th title="{plain(tip)}"><button>{plain(title)}</button></th>'
            for title, tip in titles.items()
        )
        cell = '<td data-value="{}">{}</td>'.format
        self._table(head, ([cell(min(1e300, n), plain(text)) for text, n in row] for row in rows))

    def _table(self, head: str, rows: Iterable[list[str]]) -> None:
        body = "\n".join(f"<tr>{''.join(cells)}</tr>" for cells in rows)
        self._parts.append(
            f'<div class="scrolls"><table><thead><tr>{head}</tr></thead>\n'
            f"<tbody>{body}</tbody></table></div>"
        )

    def add_command(self, command: str, remark: str) -> None:
        self.add("h2", "To repeat it")
        if command:
            self.add("pre", command)
        self.add("p", f"Made with QTSP {__version__}. {remark}")

    def body(self) -> str:
        return "\n".join(self._parts)

    def html(self) -> str:
        return (
            '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{plain(self._title)}</title><style>{_STYLE}</style></head>\n"
            f"<body>{self.body()}\n<script>{_SORTING}</script></body></html>\n"
        )
