"""What drawing gives."""

import dataclasses
import json
from collections.abc import Mapping
from typing import Any, Final

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core
from ._arguments import AnyPath, Floats, as_floats, as_path, frozen
from ._errors import UsageError

NO_FACE: Final = -1
"""The face id and the instance id of the background."""
CAP: Final = -2
"""The face id of a section's cap."""
LAYERS: Final = ("rgba", "depth", "normals", "face_ids", "instance_ids", "uv")
"""The arrays that a frame can have."""


def _transformed(matrix: Floats, points: ArrayLike, name: str) -> Floats:
    """Points of shape (..., 3), as rows of four."""
    given = as_floats(points, name)
    if given.shape[-1:] != (3,):
        raise UsageError(f"{name} takes an array of shape (..., 3), not {given.shape}")
    return given @ matrix[:, :3].T + matrix[:, 3]


@dataclasses.dataclass(frozen=True, eq=False)
class Camera:
    """What a frame was seen through. Its matrices are 4 x 4, and take column vectors.

    Attributes:
        width: In pixels.
        height: In pixels.
        eye: Where the camera is.
        target: The point that it looks at.
        up: The direction that is up in the picture.
        fov: Vertical, in degrees.
        orthographic: The rays are parallel.
        view: From the model's space to the eye's, as in OpenGL: x is to the right, y is up, and the depth is -z.
        projection: From there to OpenGL's clip space.
        pixel_from_model: From the model's space to (x w, y w, depth, w); see `project`.
    """

    width: int
    height: int
    eye: Floats
    target: Floats
    up: Floats
    fov: float
    orthographic: bool
    view: Floats = dataclasses.field(repr=False)
    projection: Floats = dataclasses.field(repr=False)
    pixel_from_model: Floats = dataclasses.field(repr=False)

    @classmethod
    def from_json(cls, text: str) -> "Camera":
        """From `to_json`, or from a file of `trimlab render --layers`."""
        members: dict[str, Any] = json.loads(text)
        members.update({name: frozen(value) for name, value in members.items() if isinstance(value, list)})
        return cls(**members)

    def to_json(self) -> str:
        """One object with the attributes."""
        return json.dumps(dataclasses.asdict(self), default=np.ndarray.tolist)

    @property
    def intrinsics(self) -> Floats:
        """The 3 x 3 matrix of a pinhole camera, as in OpenCV, where the centre of a pixel is at whole numbers."""
        if self.orthographic:
            raise UsageError("an orthographic camera has no pinhole; use pixel_from_model")
        focal = self.projection[1, 1] * self.height / 2
        return np.array([[focal, 0, (self.width - 1) / 2], [0, focal, (self.height - 1) / 2], [0, 0, 1]])

    @property
    def extrinsics(self) -> Floats:
        """From the model's space to the camera's as in OpenCV: x is to the right, y is down, and z is the depth."""
        return np.diag([1.0, -1.0, -1.0, 1.0]) @ self.view

    def project(self, points: ArrayLike) -> Floats:
        """The (x, y, depth) of points of shape (..., 3).

        x and y count from the top left corner, so the centre of the pixel `[row, column]` is at
        `(column + 0.5, row + 0.5)`.
        """
        seen = _transformed(self.pixel_from_model, points, "points")
        seen[..., :2] /= seen[..., 3:]
        return seen[..., :3]

    def unproject(self, places: ArrayLike) -> Floats:
        """The points that `project` takes to these (x, y, depth)."""
        seen = _transformed(np.eye(4), places, "places")[..., :3]
        if not self.orthographic:
            seen[..., :2] *= seen[..., 2:]
        return (seen - self.pixel_from_model[:3, 3]) @ np.linalg.inv(self.pixel_from_model[:3, :3]).T


class Frame:
    """A picture with its layers, as NumPy arrays with rows from the top. A notebook shows it.

    The arrays belong to the frame alone, so later drawing leaves them as they are. But for `rgba`, each holds what is
    nearest at the pixel's centre, with no smoothing. The background has ids of -1, and zeros in the others.

    Attributes:
        layers: The arrays that were asked for, by name.
        camera: What it was seen through.
    """

    def __init__(self, layers: Mapping[str, NDArray[Any]], camera: Camera) -> None:
        self.layers = dict(layers)
        self.camera = camera

    def _layer(self, name: str) -> NDArray[Any]:
        if name not in self.layers:
            raise AttributeError(f"the frame has no {name}, since that was not among its layers")
        return self.layers[name]

    @property
    def rgba(self) -> NDArray[np.uint8]:
        """sRGB and opacity, of shape (height, width, 4)."""
        return self._layer("rgba")

    @property
    def depth(self) -> NDArray[np.float32]:
        """Millimetres along the view axis, of shape (height, width)."""
        return self._layer("depth")

    @property
    def normals(self) -> NDArray[np.float32]:
        """The true surface's unit normals in the model's space, on the side that is seen; (height, width, 3)."""
        return self._layer("normals")

    @property
    def face_ids(self) -> NDArray[np.int32]:
        """Indices into `Model.faces`, or `NO_FACE`, or `CAP`; of shape (height, width)."""
        return self._layer("face_ids")

    @property
    def instance_ids(self) -> NDArray[np.int32]:
        """Indices into `Model.instances`, or `NO_FACE`; of shape (height, width)."""
        return self._layer("instance_ids")

    @property
    def uv(self) -> Floats:
        """The place on the face, on the scale of its knots; of shape (height, width, 2)."""
        return self._layer("uv")

    def save(self, path: AnyPath) -> None:
        """Write the picture as PNG. `numpy.savez(path, **frame.layers)` writes the arrays."""
        encoded = as_path(path)
        if not encoded.lower().endswith(b".png"):
            raise UsageError(f"{path}: a frame is saved as PNG, so the name should end in .png")
        _core.save_png(self.rgba, encoded)

    def to_png(self) -> bytes:
        """The bytes of that file."""
        return _core.png(self.rgba)

    def _repr_png_(self) -> bytes:
        return self.to_png()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.rgba, dtype) if copy else np.asarray(self.rgba, dtype)

    def __repr__(self) -> str:
        return f"<trimlab.Frame {self.camera.width} x {self.camera.height}: {', '.join(self.layers)}>"
