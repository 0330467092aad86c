"""Techniques of one's own."""

import os

from . import _core, _gate
from ._arguments import AnyPath, as_path, require_readable
from ._settings import known_settings

loaded_plugins: list[str] = []


def load_plugin(path: AnyPath) -> None:
    """Add the techniques and the options of a plug-in to the settings of this process.

    Importing trimlab loads those that `TRIMLAB_PLUGINS` lists, which also reaches a process that is spawned.

    Raises:
        OSError: The file cannot be opened.
        ReadError: It is no plug-in, is for another version of trimlab, or crashes while it is loaded.
    """
    require_readable(path)
    with _gate.alone():
        _core.load_plugin(as_path(path))
        known_settings.cache_clear()
        loaded_plugins.append(os.path.realpath(path))


def load_plugins_of_environment() -> None:
    for path in filter(None, os.environ.get("TRIMLAB_PLUGINS", "").split(":")):
        try:
            load_plugin(path)
        except (OSError, ValueError) as error:
            raise ImportError(f"TRIMLAB_PLUGINS: {error}") from error


def get_include() -> str:
    """The folder of the C++ headers, which are all that building a plug-in needs."""
    return os.path.join(os.path.dirname(_core.__file__), "include")
