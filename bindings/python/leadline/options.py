"""Options, which are all rows of the library's one table."""

import ctypes
import numbers
import os
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from leadline._handle import Handle
from leadline._library import ENUMERATIONS, lib


class Option(NamedTuple):
    """A row of the table. Its `values` describe in words what it takes."""

    name: str
    aliases: str
    values: str
    default: str
    help: str


def option_table() -> dict[str, Option]:
    """Every option that a solve takes as a keyword, by name."""
    handle, fields = Handle("options"), ENUMERATIONS["leadline_option_field"]
    rows = [
        Option(*(lib.options_describe(handle, index, fields[f"OPTION_{name.upper()}"]) for name in Option._fields))
        for index in range(lib.option_count())
    ]
    return {row.name: row for row in rows}


def _as_text(name: str, value: object) -> str:
    if isinstance(value, numbers.Integral | np.bool_):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    raise TypeError(f"the option {name} takes a number, a boolean or text, not {value!r:.80}")


def options_handle(options: Mapping[str, object]) -> Handle:
    """The library's form of these options. None leaves one at its default."""
    handle = Handle("options")
    for name, value in options.items():
        present = ctypes.c_char_p()
        handle.call(lib.options_get, name, ctypes.byref(present))
        if present.value == b"" and isinstance(value, numbers.Real | np.bool_):
            raise TypeError(f"the option {name} takes text, such as the name of a file, not {value!r}")
        if value is not None:
            handle.call(lib.options_set, name, _as_text(name, value))
    return handle
