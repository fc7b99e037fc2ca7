"""The C library, through ctypes, which releases the GIL during each call.

The prototypes and the enumerations are read from the headers that are installed beside the library, so they cannot
drift from it. `lib.model_solve` is leadline_model_solve, and `CONSTANTS["MINIMIZE"]` is LEADLINE_MINIMIZE.
"""

import ctypes
import operator
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from leadline.errors import ArgumentError

LARGEST_INT = 2**31 - 1


class Reference(ctypes.Structure):
    """A leadline_expr, leadline_matrix or leadline_relation. They share one layout."""

    _fields_ = (("model", ctypes.c_void_p), ("index", ctypes.c_int), ("error", ctypes.c_int))


def _installed_folder() -> Path:
    # An editable install has the sources in one folder of the package, and what was built in another.
    for folder in sys.modules["leadline"].__path__:
        if Path(folder, "libleadline.so").exists():
            return Path(folder)
    raise ImportError("leadline's compiled library is missing: run `pip install .` in the root of its repository")


def _read_headers(folder: Path) -> str:
    text = "".join(header.read_text(encoding="utf-8") for header in sorted(folder.glob("*.h")))
    return " ".join(re.sub(r"/\*.*?\*/|^#[^\n]*", "", text, flags=re.DOTALL | re.MULTILINE).split())


def _enumeration(members: str) -> dict[str, int]:
    values: dict[str, int] = {}
    value = -1
    for name, given in re.findall(r"LEADLINE_(\w+)(?: = (-?\d+))?", members):
        values[name] = value = int(given) if given else value + 1
    return values


_FOLDER = _installed_folder()
_HEADERS = _read_headers(_FOLDER / "include" / "leadline")
ENUMERATIONS = {name: _enumeration(members) for name, members in re.findall(r"enum (\w+) \{(.*?)\}", _HEADERS)}
CONSTANTS = {name: value for members in ENUMERATIONS.values() for name, value in members.items()}
_PROTOTYPES = {
    name: (result.strip(), parameters)
    for result, name, parameters in re.findall(r"LEADLINE_API ([^(;]*?)leadline_(\w+)\(([^;]*)\);", _HEADERS)
}
_VALUE_TYPES: dict[str, Any] = {
    "void": None,
    "int": ctypes.c_int,
    "int64_t": ctypes.c_int64,
    "size_t": ctypes.c_size_t,
    "double": ctypes.c_double,
    "const char *": ctypes.c_char_p,
    **dict.fromkeys(["leadline_expr", "leadline_matrix", "leadline_relation"], Reference),
    **dict.fromkeys(ENUMERATIONS, ctypes.c_int),
}


def decode(text: bytes | None) -> str | None:
    return None if text is None else text.decode(errors="surrogateescape")


def _encode(text: str | os.PathLike[str] | None) -> bytes | None:
    if text is None:
        return None
    encoded = text.encode(errors="surrogateescape") if isinstance(text, str) else os.fsencode(text)
    if b"\0" in encoded:
        raise ArgumentError(f"{text!r} holds a NUL character")
    return encoded


def _encode_all(texts: Sequence[str] | None) -> object:
    return None if texts is None else (ctypes.c_char_p * len(texts))(*map(_encode, texts))


def _narrow(number: int) -> int:
    if abs(operator.index(number)) > LARGEST_INT:
        raise ArgumentError(f"{number} is too large for a size, an index or a priority")
    return int(number)


def _array_of(dtype: type[np.generic]) -> Callable[[Any], object]:
    def convert(values: Any) -> object:
        return None if values is None else np.ascontiguousarray(values, dtype).ctypes

    return convert


def _converter(c_type: str) -> Callable[[Any], object] | None:
    """How a Python argument becomes one of this type. Arrays that a call fills are passed as `array.ctypes`."""
    if c_type == "const double *":
        return _array_of(np.float64)
    if c_type in ("const int *", "const leadline_variable_type *"):
        return _array_of(np.intc)
    converters: dict[str, Callable[[Any], object]] = {
        "int": _narrow,
        "const char *": _encode,
        "const char *const *": _encode_all,
    }
    return converters.get(c_type)


def _ctypes_type(c_type: str) -> Any:
    return ctypes.c_void_p if c_type.endswith("*") and c_type not in _VALUE_TYPES else _VALUE_TYPES[c_type]


class Library:
    """Binds each function when it is first used."""

    def __init__(self, path: Path) -> None:
        self._shared_object = ctypes.CDLL(str(path))

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in _PROTOTYPES:
            raise AttributeError(f"the library has no function leadline_{name}")
        result, parameters = _PROTOTYPES[name]
        c_types = [re.sub(r"\w+$", "", each).strip() for each in parameters.split(",") if each != "void"]
        function = self._shared_object[f"leadline_{name}"]
        function.restype = _ctypes_type(result)
        function.argtypes = [_ctypes_type(c_type) for c_type in c_types]
        converters = [_converter(c_type) for c_type in c_types]

        def call(*arguments: object) -> Any:
            pairs = zip(converters, arguments, strict=True)
            returned = function(*[convert(argument) if convert else argument for convert, argument in pairs])
            return decode(returned) if result == "const char *" else returned

        setattr(self, name, call)
        return call


lib = Library(_FOLDER / "libleadline.so")
