"""Comparisons and sweeps, as rows that `pandas.DataFrame` takes."""

import csv
import io
import os
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from _trimlab_command import PROGRAM

from ._arguments import AnyPath, as_floats, as_path, as_whole, require_readable
from ._errors import Error, UsageError, warn_of
from ._model import Model
from ._plugins import loaded_plugins
from ._rendering import Names, as_names, core_of, thread_state
from ._settings import flag_of, in_order, is_list_for, text_of

Row: TypeAlias = dict[str, str | int | float | None]

# As those of `trimlab compare`.
_COMPARING = {"edges": False, "frames": 12, "motion": "orbit"}
# Names and hashes can look like numbers.
_TEXT_COLUMNS = frozenset({"model", "model_hash", "key", "build", "version", "status"})


def _column_of(name: str, cells: list[str]) -> list[str | int | float | None]:
    """Numbers if all of its cells are, and None for an empty one."""
    for kind in () if name in _TEXT_COLUMNS else (int, float):
        try:
            return [kind(cell) if cell else None for cell in cells]
        except ValueError:
            continue
    return [cell or None for cell in cells]


def _rows_of(text: str) -> list[Row]:
    names, *lines = csv.reader(io.StringIO(text))
    columns = [_column_of(name, [line[index] for line in lines]) for index, name in enumerate(names)]
    return [dict(zip(names, cells, strict=True)) for cells in zip(*columns, strict=True)]


def compare(
    model: Model,
    *,
    zooms: Iterable[float] = (1, 10, 100),
    repeats: int = 3,
    output: AnyPath | None = None,
    hide: Names = (),
    isolate: Names = (),
    **settings: object,
) -> list[Row]:
    """Time techniques side by side, and find each one's error against the ray caster, as `trimlab compare` does.

    Args:
        model: What to draw.
        zooms: One view at each, that many times closer to a trim edge.
        repeats: How often each is timed in each view.
        output: A folder for report.html and results.csv.
        hide: As for `render`.
        isolate: As for `render`.
        **settings: Those that are lists, such as `tolerance=[0.25, 1]`, are compared in every combination. With no
            list and no `trim`, every trimming technique is.

    Returns:
        One row for each combination, with the columns of results.csv. If it could not be drawn, `status` says why.
    """
    fixed, axes = [], []
    for keyword, value in in_order(_COMPARING | settings):
        if isinstance(value, Iterable) and is_list_for(keyword, value):
            axes.append((flag_of(keyword), [text_of(keyword, item) for item in value]))
        elif keyword == "trim":
            axes.append((keyword, [text_of(keyword, value)]))
        else:
            fixed.append((flag_of(keyword), text_of(keyword, value)))
    parts = as_names(hide, "hide"), as_names(isolate, "isolate")
    views = [float(zoom) for zoom in as_floats(list(zooms), "zooms").flat]
    folder = b"" if output is None else as_path(output)
    table = thread_state.studio.compare(
        core_of(model), fixed, *parts, axes, views, as_whole(repeats, "repeats"), folder
    )
    return _rows_of(table)


def sweep(
    file: AnyPath,
    output: AnyPath | None = None,
    *,
    models: AnyPath | Iterable[AnyPath] = (),
    quick: bool = False,
    strict: bool = False,
) -> list[Row]:
    """Run a sweep file, as `trimlab sweep` does. It runs in a process of its own, with the plug-ins that are loaded.

    Args:
        file: A sweep file, in TOML.
        output: A folder for the results and the report. A sweep that is run into it again goes on where it stopped.
        models: Files, patterns or demo scenes in place of the file's.
        quick: Try the file out, with small pictures, one frame, and two of each list of numbers.
        strict: A model with a face that cannot be drawn fails its runs.

    Returns:
        One row for each run, with the columns of results.csv. A run that failed gives a `ModelWarning`, and its
        `status` says why.
    """
    require_readable(file)
    flags = [f"--plugin={path}" for path in loaded_plugins] + ["--quick"] * bool(quick) + ["--strict"] * bool(strict)
    flags += [f"--models={os.fspath(each)}" for each in ([models] if isinstance(models, str | os.PathLike) else models)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if output is None else output)
        command = [PROGRAM, "sweep", os.path.abspath(file), f"--output={folder}", *flags]
        run = subprocess.run(command, capture_output=True, text=True, errors="backslashreplace", check=False)
        lines = [line.removeprefix("trimlab: ") for line in run.stderr.splitlines() if line.startswith("trimlab: ")]
        if "Report: " not in run.stdout:
            cause = (
                lines[-1].removesuffix(" (see --help)") if lines else f"the sweep ended with status {run.returncode}"
            )
            raise (UsageError if run.returncode == 2 else Error)(cause)
        warn_of(os.fspath(file), [line.removeprefix("warning: ") for line in lines])
        return _rows_of((folder / "results.csv").read_text(encoding="utf-8", errors="backslashreplace"))
