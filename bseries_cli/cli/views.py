"""Writes a listing, a series or an explanation in the format that was asked for."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from bseries_cli.cli.options import Run
from bseries_cli.jobs.expanding import Series
from bseries_cli.jobs.explaining import Explanation
from bseries_cli.jobs.listing import Listing
from bseries_cli.rendering.documents import Json
from bseries_cli.rendering.terminal import Terminal

FORMATS = ("text", "json")
Result = TypeVar("Result", Listing, Series, Explanation)


def show(
    run: Run,
    result: Result,
    as_text: Callable[[Result, Terminal], list[str]],
    as_json: Callable[[Result], Json],
) -> None:
    if run.format == "json":
        run.write_json(as_json(result))
    else:
        run.write(as_text(result, run.terminal))
