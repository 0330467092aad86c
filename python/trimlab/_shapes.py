"""The shapes of CadQuery and build123d, as the bytes of a file.

Both bring an OpenCASCADE of their own, so only text passes. Neither is imported unless the caller has done so.
"""

import copy
import importlib
import io
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._errors import ReadError


def _brep_of(shapes: list[Any]) -> bytes:
    """Of some TopoDS_Shape. BREP keeps their faces exactly, and in their order."""
    ocp = importlib.import_module("OCP")
    compound, builder = ocp.TopoDS.TopoDS_Compound(), ocp.BRep.BRep_Builder()
    builder.MakeCompound(compound)
    for shape in shapes:
        if shape is None or shape.IsNull():
            raise ReadError("the shape is empty")
        builder.Add(compound, shape)
    stream = io.BytesIO()
    oldest_format = ocp.TopTools.TopTools_FormatVersion.TopTools_FormatVersion_VERSION_1
    ocp.BRepTools.BRepTools.Write_s(compound, stream, False, False, oldest_format)
    return stream.getvalue()


def _step_from(export: Callable[[str], object]) -> bytes:
    """STEP keeps the names and the colours of an assembly."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "assembly.step")
        export(str(path))
        return path.read_bytes()


def _is_from(package: str, thing: object) -> bool:
    return any(kind.__module__.partition(".")[0] == package for kind in type(thing).__mro__)


def _is_shape(thing: object) -> bool:
    return _is_from("OCP", thing) and hasattr(thing, "ShapeType")


def _bytes_of_cadquery(thing: Any) -> bytes | None:  # noqa: ANN401
    cadquery = importlib.import_module("cadquery")
    if isinstance(thing, cadquery.Assembly):
        return _step_from(lambda path: cadquery.exporters.assembly.exportAssembly(thing, path))
    if isinstance(thing, cadquery.Workplane):
        # What is selected may be only a face or a point of the solid that has been built.
        solids = [each for each in thing.vals() if isinstance(each, cadquery.Shape) and each.Solids()]
        try:
            shapes = solids or [thing.findSolid()]
        except ValueError:
            shapes = [each for each in thing.vals() if isinstance(each, cadquery.Shape)]
        return _brep_of([shape.wrapped for shape in shapes])
    return _brep_of([thing.wrapped]) if isinstance(thing, cadquery.Shape) else None


def _bytes_of_build123d(thing: Any) -> bytes | None:  # noqa: ANN401
    build123d = importlib.import_module("build123d")
    if isinstance(thing, build123d.BuildPart | build123d.BuildSketch):
        thing = thing.part if isinstance(thing, build123d.BuildPart) else thing.sketch
        if thing is None:
            raise ReadError("the builder has built nothing")
    if isinstance(thing, list):
        return _brep_of([shape.wrapped for shape in thing])
    if not isinstance(thing, build123d.Shape):
        return None
    if not thing:
        raise ReadError("the shape is empty")
    if thing.children or thing.color is not None:
        # Children that share a shape would all get the label and the colour of the last, and a deep copy parts them.
        return _step_from(lambda path: build123d.export_step(copy.deepcopy(thing), path))
    return _brep_of([thing.wrapped])


def bytes_of_shape(thing: object) -> bytes | None:
    """None for anything that is no such shape."""
    if _is_from("cadquery", thing):
        return _bytes_of_cadquery(thing)
    if _is_from("build123d", thing):
        return _bytes_of_build123d(thing)
    return _brep_of([thing]) if _is_shape(thing) else None
