"""The package as a whole: its command, its stubs, and what the guides say."""

import ast
import importlib.metadata
import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

import trimlab
from trimlab import _core

PACKAGE = Path(trimlab.__file__).parent


def test_the_command(command, root):
    assert command("--version").stdout == f"trimlab {trimlab.__version__}\n"
    assert command("info", "missing.step").returncode == 1
    assert f'version = "{trimlab.__version__}"' in (root / "pyproject.toml").read_text()


def test_pip_has_put_the_command_on_the_path():
    if not list(importlib.metadata.distributions(name="trimlab")):
        pytest.skip("this is a checkout's build, which pip has not installed")
    program = Path(sys.executable).with_name("trimlab")
    assert "faces" in subprocess.run([program, "info", "demo:cap"], capture_output=True, text=True, check=True).stdout


def test_all_that_is_public_has_a_docstring():
    assert (PACKAGE / "py.typed").exists()
    things = [getattr(trimlab, name) for name in trimlab.__all__ if not name.isupper()]
    for thing in list(things):
        if inspect.isclass(thing):
            things += [member for name, member in vars(thing).items() if name[0] != "_" and callable(member)]
            things += [member for member in vars(thing).values() if isinstance(member, property)]
    assert len(things) > 70
    assert [thing for thing in things if not inspect.getdoc(thing)] == []


def parameters_in(definition):
    return [argument.arg for argument in definition.args.args]


def stubbed_functions(body, prefix=""):
    for node in body:
        if isinstance(node, ast.FunctionDef):
            yield prefix + node.name, parameters_in(node)
        elif isinstance(node, ast.ClassDef):
            yield from stubbed_functions(node.body, node.name + ".")


def bound_functions(owner, prefix=""):
    for name, member in vars(owner).items():
        if hasattr(member, "__nb_signature__"):
            # The annotations are not all Python, so only the names are read.
            signature = re.sub(r"\[[^][]*(\[[^][]*\][^][]*)*\]", "", member.__nb_signature__[0][0].split("->")[0])
            yield prefix + name, re.findall(r"(?:\(|, )(self|\w+(?=:))", signature)
        elif inspect.isclass(member):
            yield from bound_functions(member, name + ".")


def test_the_stub_has_the_functions_and_the_parameters_of_the_bindings():
    stubbed = dict(stubbed_functions(ast.parse((PACKAGE / "_core.pyi").read_text()).body))
    assert len(stubbed) > 40
    assert stubbed == dict(bound_functions(_core))


@pytest.fixture
def part(tmp_path, block):
    """What the guides call part.step."""
    block.drill((30, 20, 500), (0, 0, -1), 12)
    block.save(tmp_path / "part.step")
    (tmp_path / "parts").mkdir()
    shutil.copy(tmp_path / "part.step", tmp_path / "parts")


@pytest.mark.usefixtures("part")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_code_of_a_guide_runs(page, root, python, tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
    assert blocks
    python("\n".join(blocks))
    assert (tmp_path / "part.png").stat().st_size > 1000


def test_the_notebook_runs_and_its_frames_show_themselves(root, tmp_path):
    shutil.copy(root / "examples/bracket.step", tmp_path)
    notebook = nbformat.read(root / "examples/dataset.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=240, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 3
    assert len(list(tmp_path.glob("dataset/*.npz"))) == 12
