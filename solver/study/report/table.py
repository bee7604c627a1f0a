"""Writes a table as plain text, as HTML, as LaTeX and for a spreadsheet. Its text stays text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.base.svg import plain, printable
from solver.formats.cells.text.delimited import as_text, guarded

# None of these needs a package.
_LATEX = {
    **{char: f"\\{char}" for char in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r'\texttt{"}',
    # At the start of a row, these would be taken as an argument of the line break before.
    "[": "{[}",
    "*": "{*}",
    "±": r"$\pm$",
    "−": "$-$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "α": r"$\alpha$",
    "β": r"$\beta$",
    "γ": r"$\gamma$",
    "ε": r"$\varepsilon$",
    "θ": r"$\theta$",
    "λ": r"$\lambda$",
    "ρ": r"$\rho$",
    "τ": r"$\tau$",
}

Row = Sequence[str]


@dataclass(frozen=True)
class Table:
    titles: Row
    """The first column has names, and the others have figures."""
    groups: Sequence[tuple[str, Sequence[Row]]]
    """Each group has a heading and its rows."""
    group_title: str
    """In a spreadsheet, the headings fill a column with this title."""
    notes: Sequence[str] = ()

    def text(self) -> str:
        all_rows = [self.titles, *(row for _, rows in self.groups for row in rows)]
        widths = [max(map(len, column)) for column in zip(*all_rows, strict=True)]
        lines = [aligned(self.titles, widths)]
        for heading, rows in self.groups:
            lines += ["", heading, *(aligned(row, widths) for row in rows)]
        return "\n".join(map(printable, [*lines, "", *self.notes]))

    def latex(self) -> str:
        """Return a `tabular` that needs no package, with the notes as comments before it."""
        count = len(self.titles)
        lines = [f"% {printable(note)}" for note in self.notes]
        lines += [rf"\begin{{tabular}}{{l{'r' * (count - 1)}}}", r"\hline", _latex_row(self.titles)]
        for heading, rows in self.groups:
            lines.append(r"\hline")
            lines.append(rf"\multicolumn{{{count}}}{{l}}{{\textbf{{{_latex(heading)}}}}} \\")
            lines += map(_latex_row, rows)
        return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])

    def html(self) -> str:
        lines = [_html_row(self.titles, "th")]
        for heading, rows in self.groups:
            if heading:
                span = f'colspan="{len(self.titles)}" style="text-align:left"'
                lines.append(f"<tr><th {span}>{plain(heading)}</th></tr>")
            lines += (_html_row(row, "td") for row in rows)
        notes = "".join(f"<p>{plain(note)}</p>" for note in self.notes)
        return f"<table>{''.join(lines)}</table>{notes}"

    def for_clipboard(self) -> tuple[str, str]:
        """Return one plain grid in which no cell is a formula: parted by tabs, and as HTML."""
        titles = [self.group_title, *self.titles]
        rows = [
            [printable(cell) for cell in (heading, *row)]
            for heading, group in self.groups
            for row in group
        ]
        guarded_rows = [list(map(guarded, row)) for row in rows]
        grid = replace(self, titles=titles, groups=[("", guarded_rows)], notes=())
        return as_text([titles, *rows], "\t"), grid.html()


def aligned(row: Row, widths: Sequence[int]) -> str:
    """Return a row for a terminal, with its first cell to the left and the others to the right."""
    figures = (cell.rjust(width) for cell, width in zip(row[1:], widths[1:], strict=True))
    return "  ".join([row[0].ljust(widths[0]), *figures])


def _latex(text: str) -> str:
    escaped = printable(text).translate(str.maketrans(_LATEX))
    return re.sub(r"([-',])(?=\1)", r"\1{}", escaped)  # two hyphens would merge into a dash


def _latex_row(row: Row) -> str:
    return " & ".join(map(_latex, row)) + r" \\"


def _html_row(row: Row, tag: str) -> str:
    cells = (
        f'<{tag} style="text-align:{"right" if place else "left"}">{plain(text)}</{tag}>'
        for place, text in enumerate(row)
    )
    return f"<tr>{''.join(cells)}</tr>"
