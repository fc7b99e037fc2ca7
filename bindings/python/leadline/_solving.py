"""The steps that every kind of solve shares."""

import ctypes
from collections.abc import Callable, Mapping
from typing import Any

from leadline._handle import Handle
from leadline._library import lib
from leadline._monitor import Monitor
from leadline.options import options_handle
from leadline.result import Result, read_result


def _is_verbose(options: Handle) -> bool:
    verbosity = ctypes.c_double()
    options.call(lib.options_get_real, "verbosity", ctypes.byref(verbosity))
    return verbosity.value > 0


def run_solve(
    handle: Handle,
    solve: Callable[..., int],
    result_of: Callable[[Handle], int],
    monitor: Monitor,
    options: Mapping[str, Any],
) -> Result:
    """Calls a leadline_KIND_solve and its leadline_KIND_result, and ends the log with the outcome."""
    settings, callbacks = options_handle(options), monitor.callbacks()
    with handle.lock:
        with monitor.watching():
            handle.call(solve, settings, ctypes.byref(callbacks))
        result = read_result(result_of(handle))
    if _is_verbose(settings):
        for line in [repr(result), *(result.explanation.text.splitlines() if result.explanation else [])]:
            monitor.show(line)
    return result
