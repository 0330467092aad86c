"""Exact pictures and labels of trimmed NURBS (CAD) models, with no display.

>>> model = trimlab.load("part.step")
>>> frame = trimlab.render(model, size=(640, 480), view="top")
>>> frame.rgba, frame.depth, frame.normals, frame.face_ids, frame.uv

Lengths are in millimetres. Any thread or process may call any function.
"""

from . import _core, _gate, _plugins
from ._assembly import Instance, Node
from ._errors import EditRefused, Error, ModelWarning, ReadError, UnknownSetting, UsageError
from ._faces import Curve, Face, Samples
from ._frames import CAP, LAYERS, NO_FACE, Camera, Frame
from ._loading import load
from ._model import Faces, Hit, Model
from ._plugins import get_include, load_plugin
from ._rendering import render, turntable
from ._settings import Setting, settings
from ._studies import compare, sweep

__version__: str = _core.version
__all__ = [
    "CAP",
    "LAYERS",
    "NO_FACE",
    "Camera",
    "Curve",
    "EditRefused",
    "Error",
    "Face",
    "Faces",
    "Frame",
    "Hit",
    "Instance",
    "Model",
    "ModelWarning",
    "Node",
    "ReadError",
    "Samples",
    "Setting",
    "UnknownSetting",
    "UsageError",
    "compare",
    "get_include",
    "load",
    "load_plugin",
    "render",
    "settings",
    "sweep",
    "turntable",
]

_gate.install()
_plugins.load_plugins_of_environment()
