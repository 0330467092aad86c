"""Comparisons, sweeps and plug-ins."""

import shutil
import subprocess

import pandas as pd
import pytest

import trimlab

SWEEP = """
models = ["demo:plate,holes=4"]
repeats = 1
[fixed]
size = "48x36"
frames = 1
[axes]
trim = ["table", "{trim}"]
tolerance = [0.5, 2]
"""


def test_a_comparison_gives_rows_for_pandas(tmp_path):
    model = trimlab.load("demo:plate,holes=4")
    rows = trimlab.compare(
        model,
        trim=["table", "none"],
        aa=("none", "fxaa"),
        size=(64, 48),
        zooms=[1],
        repeats=1,
        frames=1,
        output=tmp_path,
    )
    table = pd.DataFrame(rows)
    pd.testing.assert_frame_equal(table, pd.read_csv(tmp_path / "results.csv"))
    assert list(zip(table.trim, table.aa, strict=True)) == [
        ("table", "none"),
        ("table", "fxaa"),
        ("none", "none"),
        ("none", "fxaa"),
    ]
    assert list(table.wrong_pixels > 0) == [False, False, True, True]
    assert (tmp_path / "report.html").stat().st_size > 1000


def test_a_sweep_gives_rows_for_pandas(tmp_path):
    file = tmp_path / "study.toml"
    file.write_text(SWEEP.format(trim="kdtree"))
    table = pd.DataFrame(trimlab.sweep(file, models="demo:cap"))
    assert list(table.status) == ["ok"] * 4
    assert set(table.model) == {"demo:cap"}
    triangles = table.groupby("tolerance").triangles.mean()
    assert triangles[0.5] > triangles[2]
    file.write_text(SWEEP.format(trim="kdtre"))
    with pytest.raises(trimlab.UsageError, match=r"study.toml.*kdtre.*did you mean"):
        trimlab.sweep(file)


def test_a_run_that_fails_is_a_row_and_a_warning(tmp_path):
    (tmp_path / "study.toml").write_text(SWEEP.format(trim="kdtree"))
    (tmp_path / "bad.step").write_text("nothing")
    with pytest.warns(trimlab.ModelWarning):
        rows = trimlab.sweep(tmp_path / "study.toml", tmp_path / "out", models=[tmp_path / "bad.step", "demo:cap"])
    assert [row["status"] == "ok" for row in rows] == [False] * 4 + [True] * 4


WITH_PLUGIN = """
import sys, trimlab

model = trimlab.load("demo:plate,holes=4")
trimlab.render(model, size=16)
print("sdf_resolution" in trimlab.settings())
trimlab.load_plugin(sys.argv[1])
coarse, fine = trimlab.compare(model, trim="sdf", sdf_resolution=[4, 512], size=96, zooms=[1], repeats=1, frames=1)
print(coarse["wrong_pixels"] > fine["wrong_pixels"], [row["trim"] for row in trimlab.sweep("study.toml")][-1])
"""


@pytest.mark.usefixtures("opengl")
@pytest.mark.skipif(shutil.which("c++") is None, reason="there is no compiler")
def test_a_plugin_that_is_built_against_the_package_works_everywhere(python, root, tmp_path):
    plugin = tmp_path / "sdf.so"
    compiler = ["c++", "-std=c++20", "-O1", "-shared", "-fPIC", f"-I{trimlab.get_include()}"]
    subprocess.run([*compiler, root / "examples/sdf.cpp", "-o", plugin], check=True)
    (tmp_path / "study.toml").write_text(SWEEP.format(trim="sdf"))
    assert python(WITH_PLUGIN, plugin) == "False\nTrue sdf\n"
    listed = "import trimlab; print('sdf_resolution' in trimlab.settings())"
    assert python(listed, TRIMLAB_PLUGINS=str(plugin)) == "True\n"
