"""Reading a model, from wherever it is."""

import os
from typing import Literal

from . import _core
from ._arguments import as_path, require_readable
from ._errors import warn_of
from ._model import Model
from ._shapes import bytes_of_shape


def _content_of(source: object) -> tuple[bytes, str]:
    """The bytes of what is no path, and a name for them."""
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source), "bytes"
    if (shape := bytes_of_shape(source)) is not None:
        return shape, "shape"
    if not hasattr(source, "read"):
        raise TypeError(f"load takes a path, bytes, an open file, or a CadQuery or build123d shape, not {source!r:.60}")
    content, name = source.read(), getattr(source, "name", None)
    return content.encode() if isinstance(content, str) else bytes(content), name if isinstance(name, str) else "stream"


def load(
    source: object,
    *,
    name: str | None = None,
    reader: Literal["auto", "native", "occt"] = "auto",
    encoding: str | None = None,
    hidden: bool = False,
    curves: bool = False,
    strict: bool = False,
) -> Model:
    """Read a STEP, IGES, BREP or .trimlab model, packed or not. The format is told from the content.

    Args:
        source: A path, the bytes of a file, an open file, a demo scene such as `demo:plate`, or a shape, builder or
            assembly of CadQuery or build123d.
        name: What to call a model that has no path. An assembly's other files are looked for beside it.
        reader: Who reads STEP. `native` fails where `auto` hands over to OpenCASCADE.
        encoding: The code page of names that are not UTF-8, such as `gbk`. By default Latin-1.
        hidden: Also show what the file marks invisible.
        curves: Also show the curves that bound no face.
        strict: Raise if any face cannot be drawn. Otherwise each gives a `ModelWarning`.

    Raises:
        OSError: The file cannot be opened.
        ReadError: It holds nothing that can be drawn. The message names the place and the cause.
    """
    options = (str(reader), str(encoding or ""), bool(hidden), bool(curves), bool(strict))
    if isinstance(source, str | os.PathLike):
        path = as_path(source)
        if not path.startswith(b"demo:"):
            require_readable(source)
        model = Model._of(_core.Model.load(path, options))
    else:
        content, own_name = _content_of(source)
        model = Model._of(_core.Model.from_bytes(content, as_path(name or own_name), options))
    warn_of(model.name, model.warnings)
    return model
