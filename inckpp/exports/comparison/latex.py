"""Text and tables as LaTeX. Whatever a user wrote stays text."""

import re
import unicodedata
from collections.abc import Collection, Iterable

import pandas as pd

_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    # After the end of a row, these would be read as its options.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "–": "--",
    "±": r"$\pm$",
    "−": "$-$",
    "λ": r"$\lambda$",
}
_LIGATURES = re.compile(r"([-,'])(?=\1)")
_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]\d+)?")
# A heading of more letters than this is broken, to keep a table within a page's width.
LONGEST_HEADING = 10


def escaped(text: str) -> str:
    """On one line, and without the control characters that TeX refuses."""
    letters = unicodedata.normalize("NFC", re.sub(r"\s+", " ", text))
    kept = "".join(letter for letter in letters if not unicodedata.category(letter).startswith("C"))
    parts = _LIGATURES.sub("\\1\0", kept).split("\0")
    return "{}".join("".join(_SIGNS.get(letter, letter) for letter in part) for part in parts)


def table(
    cells: pd.DataFrame,
    caption: str,
    label: str,
    left: int = 1,
    bold: Collection[tuple[int, str]] = (),
    group_by: str | None = None,
) -> str:
    """A table that may run over pages. It needs the packages booktabs and longtable.

    The first `left` columns hold names, and the others figures. `bold` are places, as a row and a column.
    The column `group_by` shows each of its values once, after a small gap.
    """
    headings = " & ".join(_heading(str(name), place < left) for place, name in enumerate(cells.columns))
    head = ["\\toprule", f"{headings} \\\\", "\\midrule"]
    lines = [
        "\\begingroup\\small\\setlength{\\tabcolsep}{4pt}",
        "\\begin{longtable}{" + "l" * left + "r" * (cells.shape[1] - left) + "}",
        f"\\caption{{{escaped(caption)}}}\\label{{tab:{label}}} \\\\",
        *head,
        "\\endfirsthead",
        *head,
        "\\endhead",
        "\\bottomrule",
        "\\endfoot",
    ]
    rows = cells.to_dict("records")
    for number, row in enumerate(rows):
        texts = {
            name: _cell(text, place >= left, (number, str(name)) in bold)
            for place, (name, text) in enumerate(row.items())
        }
        if group_by in row and number and row[group_by] == rows[number - 1][group_by]:
            texts[group_by] = ""
        elif group_by in row and number:
            lines.append("\\addlinespace")
        lines.append(" & ".join(texts.values()) + " \\\\")
    return "\n".join([*lines, "\\end{longtable}", "\\endgroup", ""])


def _heading(text: str, is_left: bool) -> str:
    breaks = [found.end() for found in re.finditer("[ -]", text)]
    if len(text) <= LONGEST_HEADING or not breaks:
        return escaped(text)
    cut = min(breaks, key=lambda place: abs(place - len(text) / 2))
    lines = "\\\\".join(escaped(part.strip()) for part in (text[:cut], text[cut:]))
    return "\\begin{tabular}[b]{@{}" + ("l" if is_left else "r") + "@{}}" + lines + "\\end{tabular}"


def _cell(text: str, is_figure: bool, is_bold: bool) -> str:
    shown = escaped(text.replace("-", "−") if is_figure and _NUMBER.fullmatch(text) else text)
    return f"\\textbf{{{shown}}}" if is_bold else shown


def figure(file: str, caption: str) -> str:
    lines = [
        "\\begin{figure}[!htbp]",
        f"\\centering\\includegraphics[width=\\linewidth]{{{file}}}",
        f"\\caption{{{escaped(caption)}}}",
        "\\end{figure}",
    ]
    return "\n".join([*lines, ""])


def document(body: str, included: Iterable[str]) -> str:
    """A whole document. `included` are the texts of the files that the body reads."""
    foreign = sorted({letter for text in (body, *included) for letter in text if not letter.isascii()})
    lines = [
        "% Run pdflatex report, then bibtex report, and then pdflatex report twice more.",
        "\\documentclass{article}",
        "\\usepackage[margin=2.5cm]{geometry}",
        "\\usepackage{booktabs,longtable,graphicx}",
        "\\setlength{\\LTcapwidth}{\\linewidth}",
        "\\renewcommand{\\floatpagefraction}{0.7}\\sloppy",
        "\\ifdefined\\DeclareUnicodeCharacter",
        "\\usepackage[T1]{fontenc}",
        "\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}",
        "% pdfLaTeX shows a letter that it lacks by its number. XeLaTeX and LuaLaTeX take any font's.",
        *map(_fallback, foreign),
        "\\fi",
        "\\begin{document}",
        body,
        "\\bibliographystyle{plain}",
        "\\bibliography{references}",
        "\\end{document}",
    ]
    return "\n".join([*lines, ""])


def _fallback(letter: str) -> str:
    code = f"{ord(letter):04X}"
    declaration = f"\\DeclareUnicodeCharacter{{{code}}}{{[U+{code}]}}"
    return f"\\ifcsname u8:\\detokenize{{{letter}}}\\endcsname\\else{declaration}\\fi"
