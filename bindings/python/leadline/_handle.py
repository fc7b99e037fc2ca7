"""The ownership of the library's handles, and the translation of their errors."""

import ctypes
import itertools
import threading
from collections.abc import Callable, Iterator
from typing import Any, NoReturn, TypeVar

from leadline._library import CONSTANTS, Reference, lib
from leadline.errors import ArgumentError, LeadlineError, ReadError, UnsupportedError, WriteError

Item = TypeVar("Item")

_ERRORS: dict[int, type[Exception]] = {
    CONSTANTS["ERROR_MEMORY"]: MemoryError,
    CONSTANTS["ERROR_ARGUMENT"]: ArgumentError,
    CONSTANTS["ERROR_INPUT"]: ReadError,
    CONSTANTS["ERROR_UNSUPPORTED"]: UnsupportedError,
    CONSTANTS["ERROR_OUTPUT"]: WriteError,
}


class Handle:
    """A leadline_KIND, which is destroyed with this object, and which ctypes passes as its pointer.

    The library lets a handle serve one thread at a time, so whoever shares one holds `lock` while using it.
    """

    _as_parameter_: ctypes.c_void_p | None = None

    def __init__(self, kind: str, *sizes: int) -> None:
        self.lock = threading.RLock()
        self._message = getattr(lib, f"{kind}_message")
        self._destroy = getattr(lib, f"{kind}_destroy")
        self._as_parameter_ = ctypes.c_void_p(getattr(lib, f"{kind}_create")(*sizes))
        if not self._as_parameter_:
            raise MemoryError(f"there is no memory for a new {kind}")

    def __del__(self) -> None:
        if self._as_parameter_:
            self._destroy(self._as_parameter_)

    def __reduce__(self) -> NoReturn:
        raise TypeError("an object that lives in the C library can be neither copied nor pickled")

    def check(self, error: int) -> None:
        """Raises what the code stands for, with the handle's message."""
        if error:
            raise _ERRORS.get(error, LeadlineError)(self._message(self))

    def call(self, function: Callable[..., int], *arguments: Any) -> None:
        """Calls a function that takes this handle first, and raises its error."""
        with self.lock:
            self.check(function(self, *arguments))

    def checked(self, matrix: Reference) -> Reference:
        """The matrix, unless it carries an error."""
        self.check(lib.matrix_error(matrix))
        return matrix


def until_null(item: Callable[[int], Item | None]) -> Iterator[Item]:
    """The items of a list that the library gives from index 0 until it returns NULL."""
    for index in itertools.count():
        found = item(index)
        if found is None:
            return
        yield found
