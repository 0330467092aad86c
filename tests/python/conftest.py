"""These tests take the package wherever it is installed. They need `tests/data`, `examples` and `docs` beside them."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import trimlab

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def data():
    return ROOT / "tests/data"


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def block(data):
    """A solid from (0, 0, 0) to (100, 80, 20)."""
    return trimlab.load(data / "box.trimlab")


@pytest.fixture
def assembly(data):
    """Four instances of a cube of 10 mm."""
    return trimlab.load(data / "cases/nested.step")


@pytest.fixture
def net():
    """Control points of a bump on 30 x 20 mm, in 4 rows of 5."""
    x, y = np.meshgrid(np.linspace(0, 30, 5), np.linspace(0, 20, 4))
    return np.stack([x, y, 6 * np.sin(x / 10) * np.sin(y / 7)], axis=-1)


@pytest.fixture
def python(tmp_path):
    """Runs a script in an interpreter of its own, so that a crash or a hang is a failure. Returns what it printed."""

    def run(script, *arguments, **variables):
        file = tmp_path / "script.py"
        file.write_text(script)
        command = [sys.executable, file, *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True, timeout=240
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def command(tmp_path):
    def run(*arguments):
        words = [sys.executable, "-m", "trimlab", *map(str, arguments)]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, timeout=240)

    return run


@pytest.fixture(scope="session")
def opengl():
    try:
        trimlab.render(trimlab.load("demo:cap"), size=8, raster="opengl")
    except trimlab.Error as error:
        pytest.skip(f"there is no OpenGL: {error}")
