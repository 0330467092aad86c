"""What trimlab raises, beside IndexError, TypeError, MemoryError, and OSError for a file that cannot be opened."""

import warnings
from collections.abc import Iterable


class Error(RuntimeError):
    """The base of trimlab's exceptions. By itself it means that this machine cannot do what was asked."""

    __module__ = "trimlab"


class ReadError(Error, ValueError):
    """A file holds no model that can be drawn, or is no plug-in."""

    __module__ = "trimlab"


class UsageError(Error, ValueError):
    """An argument has a value that makes no sense."""

    __module__ = "trimlab"


class UnknownSetting(UsageError, TypeError):
    """A keyword is the name of no setting."""

    __module__ = "trimlab"


class EditRefused(Error, ValueError):
    """An edit would not leave a sound solid. The model is as it was."""

    __module__ = "trimlab"


class ModelWarning(UserWarning):
    """Some of a model was not read, drawn or saved as it should be."""

    __module__ = "trimlab"


def warn_of(name: str, lines: Iterable[str], depth: int = 1) -> None:
    """Warn at the user's line, which is `depth` calls above the caller."""
    for line in lines:
        warnings.warn(f"{name}: {line}", ModelWarning, stacklevel=depth + 2)
