"""Settings as keywords: `line_width=2` is the flag `--line-width=2`."""

import difflib
import functools
import numbers
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from . import _core
from ._errors import UnknownSetting


class Setting(NamedTuple):
    """One keyword of `render`.

    Attributes:
        syntax: What it takes, such as `on|off`, `0.01..16` or `x,y,z`. True and False stand for `on` and `off`.
        default: As the command line writes it.
        help: What it does.
    """

    syntax: str
    default: str
    help: str


@functools.cache
def known_settings() -> dict[str, Setting]:
    return {name.replace("-", "_"): Setting(*rest) for name, *rest in _core.settings()}


def settings() -> dict[str, Setting]:
    """Every setting by its keyword, with those of the plug-ins that are loaded."""
    return dict(known_settings())


def is_list_for(keyword: str, value: object) -> bool:
    """Whether the value is several values of the setting, and not one size, point or plane."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return False
    syntax = known_settings()[keyword].syntax
    return ("," not in syntax and syntax != "WxH") or any(isinstance(item, Iterable) for item in value)


def text_of(keyword: str, value: object) -> str:
    """The value as its flag would have it."""
    if isinstance(value, str):
        return value.encode(errors="backslashreplace").decode()
    is_size = known_settings()[keyword].syntax == "WxH"
    if isinstance(value, Iterable) and not isinstance(value, bytes | Mapping):
        return ("x" if is_size else ",").join(_text_of_number(keyword, item) for item in value)
    number = _text_of_number(keyword, value)
    return f"{number}x{number}" if is_size else number


def _text_of_number(keyword: str, value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real):
        return repr(float(value))
    raise TypeError(f"{keyword} takes {known_settings()[keyword].syntax}, not {value!r:.60}")


def in_order(given: Mapping[str, object]) -> list[tuple[str, object]]:
    """Without those that are None, and with a preset before the settings that override it."""
    known = known_settings()
    for keyword in given:
        if keyword not in known:
            nearest = difflib.get_close_matches(keyword, known, 1)
            hint = f"did you mean {nearest[0]!r}?" if nearest else "trimlab.settings() lists them"
            raise UnknownSetting(f"there is no setting {keyword!r}; {hint}")
    return [(keyword, given[keyword]) for keyword in known if given.get(keyword) is not None]


def flag_of(keyword: str) -> str:
    return keyword.replace("_", "-")


def as_flags(given: Mapping[str, object]) -> list[tuple[str, str]]:
    return [(flag_of(keyword), text_of(keyword, value)) for keyword, value in in_order(given)]
