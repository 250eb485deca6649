"""Runs a real check and saves what the terminal shows as docs/check.svg, or at the path given."""

from __future__ import annotations

import os
import subprocess
import sys
from html import escape
from pathlib import Path

from rich.console import Console
from rich.segment import Segment
from rich.text import Text

ROOT = Path(__file__).resolve().parent.parent
ARGUMENTS = ("check", "methods/exponential-midpoint.yaml", "--order", "1.5")
COLUMNS = 80
VIOLATED = 1  # the exit code of this check

CELL, LINE, MARGIN = 9, 19, 18
BACKGROUND, FOREGROUND, DIM = "#16191f", "#dfe3ea", "#949cab"
COLOURS = {1: "#ff7b72", 2: "#56d364", 3: "#e3b341"}  # by their ANSI numbers
FONTS = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace"


def terminal_lines() -> list[str]:
    """The command and its output, with their colour codes."""
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    environment |= {"FORCE_COLOR": "1", "COLUMNS": str(COLUMNS), "PYTHONIOENCODING": "utf-8"}
    command = [sys.executable, "-m", "bseries_cli", *ARGUMENTS]
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8")
    if run.returncode != VIOLATED or run.stderr:
        raise SystemExit(f"the check ended with exit code {run.returncode}\n{run.stderr}")
    return [f"$ bseries {' '.join(ARGUMENTS)}", *run.stdout.splitlines()]


def _span(segment: Segment) -> str:
    style, attributes = segment.style, ""
    if style and style.color and style.color.number is not None:
        attributes += f' fill="{COLOURS[style.color.number]}"'
    elif style and style.dim:
        attributes += f' fill="{DIM}"'
    if style and style.bold:
        attributes += ' font-weight="bold"'
    return f"<tspan{attributes}>{escape(segment.text)}</tspan>"


def _row(number: int, line: str, console: Console) -> str:
    """Each character has its own x, so the columns align in whatever font the reader has."""
    text = Text.from_ansi(line)
    places = " ".join(str(MARGIN + CELL * column) for column in range(len(text)))
    spans = "".join(map(_span, text.render(console)))
    return f'<text xml:space="preserve" x="{places}" y="{MARGIN + LINE * number}">{spans}</text>'


def picture(lines: list[str]) -> str:
    width, height = 2 * MARGIN + CELL * COLUMNS, 2 * MARGIN + LINE * len(lines) + LINE // 2
    console = Console()
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">',
        f"<title>{escape(lines[0])}</title>",
        f'<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>',
        f'<g font-family="{FONTS}" font-size="15" fill="{FOREGROUND}">',
        *(_row(number, line, console) for number, line in enumerate(lines, 1) if line),
        "</g>\n</svg>\n",
    ]
    return "\n".join(parts)


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs" / "check.svg"
    target.write_text(picture(terminal_lines()), encoding="utf-8", newline="\n")
    print(f"wrote {target}")
