"""A model: what it holds, its measures, and its edits."""

import operator
from collections.abc import Iterable, Sequence
from typing import NamedTuple, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import AnyPath, Floats, as_ids, as_index, as_number, as_path, as_places, as_vector
from ._assembly import Instance, Node, instances_of, roots_of
from ._errors import UsageError, warn_of
from ._faces import Face, Samples, samples_at


class Hit(NamedTuple):
    """Where a ray meets a face.

    Attributes:
        face: An index into `Model.faces`.
        point: In the model's space.
        normal: A unit vector, which points out of a solid.
        uv: The place in the face's domain.
        instance: An index into `Model.instances`.
    """

    face: int
    point: Floats
    normal: Floats
    uv: Floats
    instance: int


class Faces(Sequence[Face]):
    """A model's faces as they are now, in the order in which its file lists them. Each is copied when it is taken."""

    def __init__(self, model: "Model") -> None:
        self._model = model

    def __len__(self) -> int:
        return self._model._core.face_count()

    @overload
    def __getitem__(self, index: SupportsIndex) -> Face: ...
    @overload
    def __getitem__(self, index: slice) -> list[Face]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Face | list[Face]:
        count = len(self)
        if isinstance(index, slice):
            return [self[each] for each in range(count)[index]]
        if not -count <= operator.index(index) < count:
            raise IndexError(f"the model has {count} faces, and none at {index}")
        return Face._of(self._model._core.face(operator.index(index) % count))

    def __repr__(self) -> str:
        return f"<{len(self)} faces of {self._model.name!r}>"


def _as_instance(instance: int | None) -> int:
    return -1 if instance is None else as_index(instance, "instance")


def _as_depth(depth: float | None) -> float | None:
    return None if depth is None else as_number(depth, "depth")


class Model:
    """A model that can be measured, drawn and edited. `load` reads one, and this makes one from faces.

    Those are a solid if they close up with all their normals outwards, and otherwise a sheet.

    Faces keep their indices through all edits. An edit of a solid keeps it closed, since the neighbours of what moves
    follow it, and it shows in every instance of the part. One that cannot be made raises `EditRefused`, and changes
    nothing. An offset is as seen at `instance`, or else at the first instance of the face's part.

    Threads can share a model, and it can be pickled and copied.
    """

    def __init__(self, faces: Iterable[Face]) -> None:
        given = [faces] if isinstance(faces, Face) else list(faces)
        if not all(isinstance(face, Face) for face in given):
            raise TypeError("Model takes a list of trimlab.Face; trimlab.load reads a file")
        self._core = _core.Model.from_faces([face._shape() for face in given])

    @classmethod
    def _of(cls, core: _core.Model) -> "Model":
        model = cls.__new__(cls)
        model._core = core
        return model

    @property
    def name(self) -> str:
        """What it was loaded as."""
        return self._core.name()

    @property
    def warnings(self) -> list[str]:
        """Each names a part of the file that is not drawn."""
        return self._core.warnings()

    @property
    def faces(self) -> Faces:
        """What a frame's `face_ids` index. The faces of a part that is placed many times count once."""
        return Faces(self)

    @property
    def instances(self) -> list[Instance]:
        """What a frame's `instance_ids` index. The list is made anew each time."""
        return instances_of(self._core)

    @property
    def tree(self) -> list[Node]:
        """The roots of the assembly. The list is made anew each time."""
        return roots_of(self._core)

    @property
    def area(self) -> float:
        """In square millimetres, with every instance counted."""
        return self._core.area()

    @property
    def volume(self) -> float:
        """Of the closed solids, in cubic millimetres, with every instance counted."""
        return self._core.volume()

    @property
    def centre(self) -> Floats:
        """Of that volume, or of the area if there is none."""
        return np.array(self._core.centre())

    @property
    def bounds(self) -> Floats:
        """The least and the greatest corner of the box around it, of shape (2, 3)."""
        return np.array(self._core.bounds())

    @property
    def solids(self) -> int:
        """How many closed solids it places."""
        return self._core.solids()

    @property
    def open_edges(self) -> int:
        """How many edges have a face on one side only."""
        return self._core.open_edges()

    def pick(self, origin: ArrayLike, direction: ArrayLike) -> Hit | None:
        """The first face along a ray, exactly."""
        found = self._core.pick(as_vector(origin, "origin"), as_vector(direction, "direction"))
        if found is None:
            return None
        face, point, normal, uv, instance = found
        return Hit(face, np.array(point), np.array(normal), np.array(uv), instance)

    def evaluate(self, faces: ArrayLike, uv: ArrayLike, instances: ArrayLike | None = None) -> Samples:
        """Faces at places of shape (..., 2), in the model's space.

        `faces` and `instances` have one index for each place, or one for all. A negative face gives zeros, so a
        frame's layers can be passed whole: `model.evaluate(frame.face_ids, frame.uv, frame.instance_ids)`.
        """
        places = as_places(uv)

        def spread(ids: ArrayLike, name: str) -> NDArray[np.int32]:
            given = as_ids(ids, name)
            if given.shape not in ((), places.shape[:-1]):
                raise UsageError(f"{name} takes one index, or an array of shape {places.shape[:-1]}, not {given.shape}")
            return np.broadcast_to(given, places.shape[:-1]).flatten()

        placed = np.empty(0, np.int32) if instances is None else spread(instances, "instances")
        return samples_at(places, self._core.evaluate(spread(faces, "faces"), places, placed))

    def drill(self, point: ArrayLike, direction: ArrayLike, diameter: float, depth: float | None = None) -> int:
        """Cut a round hole into the first body along the direction: through it, or to a depth below where it enters.

        Returns the hole's wall, or on a sheet the face.
        """
        axis = as_vector(point, "point"), as_vector(direction, "direction")
        return self._core.drill(*axis, as_number(diameter, "diameter"), _as_depth(depth))

    def move_hole(self, face: int, offset: ArrayLike, instance: int | None = None) -> int:
        """Move the hole, of any shape, that has this wall.

        This and the next two return the wall's index, which is another only if the hole had to be cut anew.
        """
        return self._core.move_hole(as_index(face, "face"), as_vector(offset, "offset"), _as_instance(instance))

    def resize_hole(self, face: int, diameter: float) -> int:
        """Give the round hole that has this wall another diameter."""
        return self._core.resize_hole(as_index(face, "face"), as_number(diameter, "diameter"))

    def deepen_hole(self, face: int, depth: float | None) -> int:
        """Give it another depth from its mouth. With None, it goes through."""
        return self._core.deepen_hole(as_index(face, "face"), _as_depth(depth))

    def remove_hole(self, face: int) -> None:
        """Close the hole that has this wall."""
        self._core.remove_hole(as_index(face, "face"))

    def move_face(self, face: int, offset: float | ArrayLike, instance: int | None = None) -> None:
        """Move a face by a vector, or along its outward normal by a number. A number offsets a curved face."""
        if isinstance(offset, Iterable) and getattr(offset, "ndim", 1) > 0:
            self._core.move_face(as_index(face, "face"), as_vector(offset, "offset"), _as_instance(instance))
        else:
            self._core.offset_face(as_index(face, "face"), as_number(offset, "offset"))  # type: ignore[arg-type]

    def move_point(self, face: int, place: tuple[int, int], offset: ArrayLike, instance: int | None = None) -> None:
        """Move a control point of a face's surface, by its row and its column in `Face.points`."""
        row, column = place
        indices = as_index(row, "row"), as_index(column, "column")
        self._core.move_point(as_index(face, "face"), indices, as_vector(offset, "offset"), _as_instance(instance))

    def move_trim_point(
        self, face: int, place: tuple[int, int, int], offset: ArrayLike, instance: int | None = None
    ) -> None:
        """Move a control point of a trim curve over the surface, by its loop, its curve and its index in that."""
        loop, curve, index = place
        indices = as_index(face, "face"), as_index(loop, "loop"), as_index(curve, "curve"), as_index(index, "point")
        self._core.move_trim_point(*indices, as_vector(offset, "offset"), _as_instance(instance))

    def move_loop(self, face: int, loop: int, offset: ArrayLike, instance: int | None = None) -> None:
        """Move a whole trim loop over the surface."""
        indices = as_index(face, "face"), as_index(loop, "loop")
        self._core.move_loop(*indices, as_vector(offset, "offset"), _as_instance(instance))

    def cut_hole(self, face: int, centre: ArrayLike, radius: float) -> None:
        """Add a circle in the domain to the loops of one face. No other face follows, so this opens a solid."""
        u, v = as_vector(centre, "centre", 2)
        self._core.cut_hole(as_index(face, "face"), u, v, as_number(radius, "radius"))

    def undo(self) -> bool:
        """Take back the last edit, of up to 1000. Returns whether there was one."""
        return self._core.undo()

    def redo(self) -> bool:
        """Make the last edit that was taken back again. Returns whether there was one."""
        return self._core.redo()

    def save(self, path: AnyPath, deflection: float | None = None) -> None:
        """Write .step, .trimlab, .stl, .obj or .glb, by the extension. A failure leaves the old file.

        `deflection` is the greatest error of a mesh; by default 1/5000 of the model's size. A solid that has come open
        gives a `ModelWarning`.
        """
        error = None if deflection is None else as_number(deflection, "deflection")
        warn_of(str(path), self._core.save(as_path(path), error))

    def copy(self) -> "Model":
        """An equal model, with nothing to undo."""
        return Model._of(self._core.copy())

    def __copy__(self) -> "Model":
        return self.copy()

    def __deepcopy__(self, memo: object) -> "Model":
        return self.copy()

    def __getstate__(self) -> bytes:
        return self._core.snapshot()

    def __setstate__(self, snapshot: bytes) -> None:
        self._core = _core.Model.from_snapshot(snapshot)

    def __repr__(self) -> str:
        return f"<trimlab.Model {self.name!r}: {len(self.faces)} faces>"
