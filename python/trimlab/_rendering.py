"""Drawing."""

import threading
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from . import _core
from ._arguments import as_whole
from ._errors import UsageError, warn_of
from ._frames import LAYERS, Camera, Frame
from ._model import Model
from ._settings import as_flags

Names: TypeAlias = str | Iterable[str]


class _ThreadState(threading.local):
    """Each thread keeps a studio, and with it what was built for its last model."""

    def __init__(self) -> None:
        self.studio = _core.Studio()


thread_state = _ThreadState()


def as_names(names: Names, what: str) -> list[str]:
    listed = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not all(isinstance(name, str) for name in listed):
        raise TypeError(f"{what} takes a name or a list of names, not {names!r:.60}")
    return [name.encode(errors="backslashreplace").decode() for name in listed]


def core_of(model: Model) -> _core.Model:
    if not isinstance(model, Model):
        raise TypeError(f"a trimlab.Model is needed, such as trimlab.load gives, not {model!r:.60}")
    return model._core


def _draw(
    model: Model,
    turns: Iterable[tuple[int, int] | None],
    layers: Names,
    parts: tuple[Names, Names],
    settings: Mapping[str, object],
) -> list[Frame]:
    wanted = as_names(layers, "layers")
    for layer in wanted:
        if layer not in LAYERS:
            raise UsageError(f"there is no layer {layer!r}; a frame can have {', '.join(LAYERS)}")
    asked = core_of(model), as_flags(settings), as_names(parts[0], "hide"), as_names(parts[1], "isolate"), wanted
    frames = []
    for turn in turns:
        arrays, camera, refused = thread_state.studio.draw(*asked, turn)
        frames.append(Frame(arrays, Camera.from_json(camera)))
        if refused > 0:
            warn_of(model.name, [f"the surface technique could not draw {refused} faces"], depth=2)
    return frames


def render(model: Model, *, layers: Names = LAYERS, hide: Names = (), isolate: Names = (), **settings: object) -> Frame:
    """Draw one picture, with no display. It is the one that `trimlab render` writes with the same settings.

    Args:
        model: What to draw.
        layers: The arrays to fill, beside `rgba`. `depth`, `normals` and `uv` share most of their cost.
        hide: Parts to leave out, by names that may have wildcards. The camera fits what is left.
        isolate: Parts to show alone.
        **settings: Any setting of the command line, such as `size=(640, 480)`, `view="top"`, `eye=(0, -300, 80)` or
            `edges=False`. `trimlab.settings()` lists them. None of them lasts beyond the call.

    Raises:
        UsageError: A setting has no such value, or a name fits no part.
    """
    return _draw(model, [None], layers, (hide, isolate), settings)[0]


def turntable(
    model: Model, count: int, *, layers: Names = LAYERS, hide: Names = (), isolate: Names = (), **settings: object
) -> list[Frame]:
    """Draw that many pictures at equal steps about `up`, from the direction that the settings give. See `render`."""
    steps = as_whole(count, "count")
    if steps < 1:
        raise UsageError(f"a turntable needs 1 or more views, not {steps}")
    return _draw(model, ((step, steps) for step in range(steps)), layers, (hide, isolate), settings)
