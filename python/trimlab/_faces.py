"""Faces and trim curves, as values that never change."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Floats, as_floats, as_number, as_places, as_vector, as_whole, frozen
from ._errors import UsageError

if TYPE_CHECKING:
    from ._core import CurveTuple, FaceDict, SampleTuple, ShapeDict


Item = TypeVar("Item")


class Samples(NamedTuple):
    """A face at some places of its domain.

    Attributes:
        points: Of shape (..., 3).
        normals: Outward unit vectors, of the same shape.
        mask: True where the place is within the trim loops, or on one.
        uv: The places, of shape (..., 2).
    """

    points: Floats
    normals: Floats
    mask: NDArray[np.bool_]
    uv: Floats


def samples_at(places: Floats, found: "SampleTuple") -> Samples:
    points, normals, inside = found
    shape = places.shape[:-1]
    return Samples(points.reshape(*shape, 3), normals.reshape(*shape, 3), inside.view(np.bool_).reshape(shape), places)


def _with_weights(points: ArrayLike, weights: ArrayLike | None, axes: Sequence[str], length: int) -> Floats:
    """Control points of that many coordinates, with each one's weight after them."""
    net = as_floats(points, "points")
    if net.ndim != len(axes) + 1 or net.shape[-1] not in (length, length + 1):
        raise UsageError(f"points takes an array of shape ({', '.join(axes)}, {length}), not {net.shape}")
    if net.shape[-1] > length:
        if weights is not None:
            raise UsageError("the points have their weights already")
        return net.copy()
    given = np.ones(net.shape[:-1]) if weights is None else as_floats(weights, "weights")
    if given.shape != net.shape[:-1]:
        raise UsageError(f"weights takes an array of shape {net.shape[:-1]}, not {given.shape}")
    return np.ascontiguousarray(np.concatenate([net, given[..., None]], axis=-1))


def _as_knots(knots: ArrayLike | None) -> list[float]:
    if knots is None:
        return []
    values = as_floats(knots, "knots")
    if values.ndim != 1 or values.size == 0:
        raise UsageError(f"knots takes a list of numbers for each direction, not an array of shape {values.shape}")
    return [float(value) for value in values]


def _as_pair(value: Iterable[Item], name: str) -> tuple[Item, Item]:
    items = tuple(value) if isinstance(value, Iterable) else ()
    if len(items) != 2:
        raise UsageError(f"{name} takes a pair: one along u, and one along v")
    return items[0], items[1]


class Curve:
    """A NURBS curve in a face's domain. It is checked when a face is made with it.

    Args:
        points: Control points, of shape (n, 2), or (n, 3) with their weights.
        degree: Of degree 1, it is a chain of straight lines.
        knots: Each repeat is written out. By default they are clamped, and at equal steps from 0 to 1.
        weights: One for each point.
    """

    def __init__(
        self, points: ArrayLike, degree: int = 1, knots: ArrayLike | None = None, weights: ArrayLike | None = None
    ) -> None:
        self._data: CurveTuple = (
            _with_weights(points, weights, ["n"], 2),
            as_whole(degree, "degree"),
            _as_knots(knots),
        )

    @classmethod
    def _of(cls, data: "CurveTuple") -> "Curve":
        curve = cls.__new__(cls)
        curve._data = data
        return curve

    @classmethod
    def circle(cls, centre: ArrayLike, radius: float) -> "Curve":
        """An exact circle in the domain."""
        u, v = as_vector(centre, "centre", 2)
        return cls._of(_core.circle(u, v, as_number(radius, "radius")))

    @classmethod
    def polygon(cls, corners: ArrayLike) -> "Curve":
        """The closed chain of straight lines through some places, of shape (n, 2)."""
        points = as_floats(corners, "corners")
        if points.ndim != 2 or points.shape[1] != 2 or len(points) < 3:
            raise UsageError(f"a polygon takes 3 or more corners (u, v), not an array of shape {points.shape}")
        return cls(points if (points[0] == points[-1]).all() else np.vstack([points, points[:1]]))

    @property
    def points(self) -> Floats:
        """The control points, of shape (n, 2)."""
        return frozen(self._data[0][:, :2])

    @property
    def weights(self) -> Floats:
        """One for each control point."""
        return frozen(self._data[0][:, 2])

    @property
    def degree(self) -> int:
        """1 for straight lines."""
        return self._data[1]

    @property
    def knots(self) -> Floats:
        """Each repeat is written out."""
        points, degree, knots = self._data
        spans = max(len(points) - degree, 1)
        return frozen(knots or np.clip(np.arange(-degree, len(points) + 1) / spans, 0, 1))

    def __repr__(self) -> str:
        return f"<trimlab.Curve of degree {self.degree}, with {len(self._data[0])} points>"


Loop: TypeAlias = Curve | Sequence[Curve] | ArrayLike


def _as_loops(loops: Iterable[Loop], name: str) -> list[list["CurveTuple"]]:
    if not isinstance(loops, Iterable):
        raise TypeError(f"{name} takes a list of loops")
    made = []
    for loop in loops:
        items: Sequence[object] = loop if isinstance(loop, list | tuple) else [loop]
        curves = [item for item in items if isinstance(item, Curve)]
        if len(curves) < len(items):
            curves = [Curve.polygon(loop)]  # type: ignore[arg-type]
        made.append([curve._data for curve in curves])
    return made


def _as_colour(colour: ArrayLike | None) -> list[float] | None:
    if colour is None:
        return None
    channels = as_floats(colour, "colour")
    return as_vector(np.append(channels, 1) if channels.shape == (3,) else channels, "colour", 4)


class Face:
    """A trimmed NURBS surface: the points that an odd number of its loops enclose, or with no loops all of it.

    One from `Model.faces` is a copy, in the space of its part. Edit through the model, and then take it again.

    Args:
        points: Control points, of shape (rows, columns, 3), or (rows, columns, 4) with their weights. A row runs along
            u.
        degrees: Along u, and along v. By default 3, or less if there are too few points for that.
        knots: Along u, and along v. By default they are clamped, and at equal steps from 0 to 1.
        weights: Of shape (rows, columns).
        loops: Each is a `Curve`, a list of them from head to tail, or the corners (u, v) of a polygon.
        holes: More such loops. If there are no others, the border of the domain is put before them.
        reversed: The outward normal is opposite to the cross product of the derivatives along u and v.
        name: What files call it.
        colour: sRGB from 0 to 1, and perhaps an opacity.

    Raises:
        UsageError: It is not well formed, or its loops leave nothing of it.
    """

    def __init__(
        self,
        points: ArrayLike,
        degrees: int | tuple[int, int] | None = None,
        knots: tuple[ArrayLike | None, ArrayLike | None] | None = None,
        *,
        weights: ArrayLike | None = None,
        loops: Iterable[Loop] = (),
        holes: Iterable[Loop] = (),
        reversed: bool = False,
        name: str = "",
        colour: ArrayLike | None = None,
    ) -> None:
        net = _with_weights(points, weights, ["rows", "columns"], 3)
        if degrees is None:
            degrees = (max(1, min(3, net.shape[1] - 1)), max(1, min(3, net.shape[0] - 1)))
        degree_u, degree_v = _as_pair(degrees if isinstance(degrees, Iterable) else (degrees, degrees), "degrees")
        knots_u, knots_v = (None, None) if knots is None else _as_pair(knots, "knots")
        shape: ShapeDict = {
            "points": net,
            "degrees": (as_whole(degree_u, "degrees"), as_whole(degree_v, "degrees")),
            "knots": (_as_knots(knots_u), _as_knots(knots_v)),
            "loops": _as_loops(loops, "loops"),
            "reversed": bool(reversed),
            "name": str(name).encode(errors="backslashreplace").decode(),
            "colour": _as_colour(colour),
        }
        inner = _as_loops(holes, "holes")
        if inner and not shape["loops"]:
            (u0, u1), (v0, v1) = _core.describe_face(shape)["domain"]
            shape["loops"] = _as_loops([[(u0, v0), (u1, v0), (u1, v1), (u0, v1)]], "loops")
        shape["loops"] += inner
        self._data = _core.describe_face(shape)

    @classmethod
    def _of(cls, data: "FaceDict") -> "Face":
        face = cls.__new__(cls)
        face._data = data
        return face

    @property
    def kind(self) -> str:
        """The type of its surface.

        That is `plane`, `cylinder`, `cone`, `sphere`, `torus`, `revolution`, `extrusion`, `offset`, `spline`, `mesh`
        or `curve`. A face with no shape only keeps its index: one that is `removed` by an edit, or is `unread`.
        """
        return self._data["kind"]

    @property
    def name(self) -> str:
        """The file's name for it, in which some data sets keep their labels; or else one such as `face 7`."""
        return self._data["name"]

    @property
    def entity(self) -> int | None:
        """The number after `#` in a STEP file."""
        return self._data["entity"] or None

    @property
    def area(self) -> float:
        """Within the loops, in square millimetres."""
        return self._data["area"]

    @property
    def radius(self) -> float | None:
        """Of a cylinder or a sphere, or of the tube of a torus."""
        return self._data["radius"]

    @property
    def points(self) -> Floats:
        """The control points, of shape (rows, columns, 3). A row runs along u."""
        return frozen(self._data["points"][..., :3])

    @property
    def weights(self) -> Floats:
        """Of shape (rows, columns)."""
        return frozen(self._data["points"][..., 3])

    @property
    def degrees(self) -> tuple[int, int]:
        """Along u, and along v."""
        return self._data["degrees"]

    @property
    def knots(self) -> tuple[Floats, Floats]:
        """Along u, and along v. Each repeat is written out."""
        along_u, along_v = self._data["knots"]
        return frozen(along_u), frozen(along_v)

    @property
    def loops(self) -> list[list[Curve]]:
        """For each trim loop, its curves from head to tail."""
        return [[Curve._of(curve) for curve in loop] for loop in self._data["loops"]]

    @property
    def domain(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The least and the most u, and then v, of the box around the loops."""
        (u0, u1), (v0, v1) = self._data["domain"]
        return (u0, u1), (v0, v1)

    @property
    def reversed(self) -> bool:
        """Whether the outward normal is opposite to the cross product of the derivatives along u and v."""
        return self._data["reversed"]

    @property
    def colour(self) -> tuple[float, ...] | None:
        """sRGB and opacity, if the face has a colour of its own."""
        colour = self._data["colour"]
        return None if colour is None else tuple(colour)

    def _shape(self) -> "ShapeDict":
        if self._data["points"].size == 0:
            raise UsageError(f"a face that is {self.kind} has no shape")
        return self._data

    def evaluate(self, uv: ArrayLike) -> Samples:
        """The face at places of shape (..., 2), which lie within its knots."""
        places = as_places(uv)
        return samples_at(places, _core.evaluate_face(self._shape(), places))

    def grid(self, rows: int, columns: int | None = None) -> Samples:
        """The face at equal steps over its `domain`, ends included. A row runs along u, as in `points`."""
        counts = as_whole(rows, "rows"), as_whole(rows if columns is None else columns, "columns")
        if min(counts) < 2:
            raise UsageError(f"a grid needs 2 or more rows and columns, not {counts}")
        (u0, u1), (v0, v1) = self.domain
        return self.evaluate(np.stack(np.meshgrid(np.linspace(u0, u1, counts[1]), np.linspace(v0, v1, counts[0])), -1))

    def __repr__(self) -> str:
        return f"<trimlab.Face {self.name!r}: {self.kind}, area {self.area:.6g}, loops {len(self._data['loops'])}>"
