"""Keeps work in C++ away from a fork, and from the end of the interpreter; see `bindings/work.hpp`."""

import atexit
import os
from collections.abc import Iterator
from contextlib import contextmanager

from . import _core


def install() -> None:
    os.register_at_fork(before=_core.close_gate, after_in_parent=_core.open_gate, after_in_child=_core.renew_gate)
    atexit.register(_core.close_gate)


@contextmanager
def alone() -> Iterator[None]:
    """Wait for the work of other threads, and hold back any more of it."""
    _core.close_gate()
    try:
        yield
    finally:
        _core.open_gate()
