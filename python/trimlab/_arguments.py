"""From what a caller passes to what `_core` takes, with a message that names the argument."""

import numbers
import operator
import os
from typing import SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import UsageError

Floats: TypeAlias = NDArray[np.float64]
AnyPath: TypeAlias = str | os.PathLike[str]

LARGEST_INDEX = 2**31 - 1


def as_floats(value: ArrayLike, name: str) -> Floats:
    """A contiguous array of finite numbers."""
    try:
        given = np.asarray(value)
    except ValueError as error:
        raise UsageError(f"{name} is no array: its rows differ in length") from error
    if given.dtype.kind not in "biuf":
        raise TypeError(f"{name} takes numbers, not {value!r:.60}")
    if not np.isfinite(given).all():
        raise UsageError(f"{name} has a number that is not finite")
    return np.asarray(given, dtype=np.float64, order="C")


def as_vector(value: ArrayLike, name: str, length: int = 3) -> list[float]:
    # The vectors of CadQuery and build123d are no sequences, but they can be iterated.
    is_foreign = hasattr(value, "wrapped")
    array = as_floats(list(value) if is_foreign else value, name)  # type: ignore[arg-type]
    if array.shape != (length,):
        raise UsageError(f"{name} takes {length} numbers, not an array of shape {array.shape}")
    return [float(number) for number in array]


def as_number(value: float, name: str) -> float:
    if not isinstance(value, numbers.Real | np.ndarray) or np.ndim(value) != 0:
        raise TypeError(f"{name} takes a number, not {value!r:.60}")
    return float(as_floats(float(value), name))


def as_whole(value: SupportsIndex, name: str) -> int:
    try:
        whole = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} takes a whole number, not {value!r:.60}") from None
    if abs(whole) > LARGEST_INDEX:
        raise UsageError(f"{name} is far too large")
    return whole


def as_index(value: SupportsIndex, name: str) -> int:
    """An index that counts from the start, since -1 is what a frame has for no face."""
    try:
        index = as_whole(value, name)
    except UsageError:
        index = -1
    if index < 0:
        raise IndexError(f"there is no {name} {value}")
    return index


def as_ids(value: ArrayLike, name: str) -> NDArray[np.int32]:
    array = np.asarray(value)
    if array.dtype.kind not in "iu" and array.size > 0:
        raise TypeError(f"{name} takes whole numbers, not {array.dtype}")
    if array.size > 0 and max(int(array.max()), -int(array.min())) > LARGEST_INDEX:
        raise IndexError(f"{name} has a number that is far too large")
    return array.astype(np.int32, copy=False)


def as_places(uv: ArrayLike) -> Floats:
    places = as_floats(uv, "uv")
    if places.shape[-1:] != (2,):
        raise UsageError(f"uv takes an array of shape (..., 2), not {places.shape}")
    return places


def as_path(path: AnyPath) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise UsageError("a path cannot have a null character")
    return encoded


def require_readable(path: AnyPath) -> None:
    """Raise the OSError that opening the file would. A pipe is left alone, since opening it has an effect."""
    os.stat(path)
    if os.path.isfile(path) or os.path.isdir(path):
        open(path, "rb").close()


def frozen(value: ArrayLike) -> Floats:
    """A copy that cannot be written, so that nobody takes writing to it for an edit."""
    array = np.array(value, dtype=np.float64)
    array.flags.writeable = False
    return array
