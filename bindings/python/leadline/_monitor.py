"""The callbacks of a solve: its log, the user's functions, their exceptions, and Ctrl-C.

No exception can pass through the library. So a callback keeps the first one and asks the solve to stop, and it is
raised again once the solve has returned.
"""

import ctypes
import logging
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NamedTuple, TypeAlias

from leadline._arrays import Floats, view_of
from leadline._library import CONSTANTS
from leadline.errors import SolverWarning


class Progress(NamedTuple):
    """The state of a running solve. The objective and the bound are NaN until there is one."""

    nodes: int
    open_nodes: int
    objective: float
    bound: float
    seconds: float


Log: TypeAlias = logging.Logger | Callable[[str], object]
OnProgress: TypeAlias = Callable[[Progress], object]
OnPoint: TypeAlias = Callable[[float, Floats], object]
_SignalHandler: TypeAlias = Callable[[int, FrameType | None], object]


class _Progress(ctypes.Structure):
    _fields_ = tuple(zip(Progress._fields, (*2 * [ctypes.c_int64], *3 * [ctypes.c_double]), strict=True))


_LOG = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_char_p)
_PROGRESS = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)
_INCUMBENT = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_double, ctypes.c_void_p, ctypes.c_int)


class Callbacks(ctypes.Structure):
    """A leadline_callbacks."""

    _fields_ = (("data", ctypes.c_void_p), ("log", _LOG), ("progress", _PROGRESS), ("incumbent", _INCUMBENT))


_WARNING, _INFO = CONSTANTS["LOG_WARNING"], CONSTANTS["LOG_INFO"]
_LOGGING_LEVELS = {_WARNING: logging.WARNING, _INFO: logging.INFO, CONSTANTS["LOG_DETAIL"]: logging.DEBUG}
_SIGNALS = list(signal.Signals)


def _runs_signal_handlers() -> bool:
    return threading.current_thread() is threading.main_thread()


class Monitor:
    """Watches over one solve. A user's callback that returns something true stops it."""

    def __init__(self, log: Log | None, on_progress: OnProgress | None, on_incumbent: OnPoint | None) -> None:
        self._log, self._on_progress, self._on_incumbent = log, on_progress, on_incumbent
        self._error: BaseException | None = None
        self._is_interrupted = self._solver_was_told = False
        self._guarded_threads: set[int] = set()  # those that are inside the `try` of a callback

    def guard(self, function: Callable[..., object]) -> Callable[..., int]:
        """The function as a callback, which drops its first argument, the C caller's data, and returns 0 or 1."""

        def callback(_data: object, *arguments: object) -> int:
            thread = threading.get_ident()
            try:
                self._guarded_threads.add(thread)
                outcome = self._error is not None or bool(function(*arguments))
                self._guarded_threads.discard(thread)
            except BaseException as error:
                self._guarded_threads.discard(thread)
                self._keep(error)
                return True
            return outcome

        return callback

    def callbacks(self) -> Callbacks:
        """They must be kept alive until the solve has returned."""
        callbacks = Callbacks(log=_LOG(self.guard(self._receive_line)))
        # Python handles signals only while it runs, so the heartbeat is what lets it see Ctrl-C.
        if self._on_progress or _runs_signal_handlers():
            callbacks.progress = _PROGRESS(self.guard(self._receive_progress))
        if self._on_incumbent:
            callbacks.incumbent = _INCUMBENT(self.guard(self._receive_incumbent))
        return callbacks

    def show(self, line: str, level: int = _INFO) -> None:
        """Writes a line of the log."""
        if isinstance(self._log, logging.Logger):
            self._log.log(_LOGGING_LEVELS[level], "%s", line)
        elif self._log is not None:
            self._log(line)
        elif level == _WARNING:
            warnings.warn(line, SolverWarning, stacklevel=1)
        else:
            encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
            print(line.encode(encoding, "replace").decode(encoding), flush=True)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Surrounds the solve, and at its end raises what a callback or a signal handler raised."""
        present = {number: signal.getsignal(number) for number in _SIGNALS} if _runs_signal_handlers() else {}
        handlers = {number: handler for number, handler in present.items() if callable(handler)}
        try:
            for number, handler in handlers.items():
                signal.signal(number, self._deferring(handler))
            yield
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)
            self._raise_kept_error()
        if self._is_interrupted and not self._solver_was_told:
            raise KeyboardInterrupt  # the solve ended first, and a loop of short solves must not swallow Ctrl-C

    def _deferring(self, handler: _SignalHandler) -> _SignalHandler:
        """A handler runs on entry to a callback, before any `try`, where ctypes would swallow its exception.

        The first Ctrl-C only asks the solve to stop. A second one also ends a user's function that does not return.
        """

        def handle(number: int, frame: FrameType | None) -> None:
            try:
                handler(number, frame)
            except BaseException as error:
                if isinstance(error, KeyboardInterrupt) and not self._is_interrupted:
                    self._is_interrupted = True
                elif threading.get_ident() in self._guarded_threads:
                    raise
                else:
                    self._keep(error)

        return handle

    def _keep(self, error: BaseException) -> None:
        if self._error is None:
            self._error = error

    def _raise_kept_error(self) -> None:
        if self._error is not None:
            try:
                raise self._error
            finally:
                self._error = None  # or it would form a cycle with the frames of its traceback

    def _receive_line(self, level: int, line: bytes) -> None:
        self.show(line.decode(errors="replace"), level)

    def _receive_progress(self, address: int) -> object:
        if self._is_interrupted:
            self._solver_was_told = True
            return True
        if self._on_progress is None:
            return False
        state = _Progress.from_address(address)
        return self._on_progress(Progress(*(getattr(state, name) for name in Progress._fields)))

    def _receive_incumbent(self, objective: float, x: int, count: int) -> object:
        return self._on_incumbent and self._on_incumbent(objective, view_of(x, count).copy())
