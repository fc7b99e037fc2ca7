"""Scripts in YALMIP's notation."""

import ctypes
from dataclasses import dataclass
from typing import Any

from leadline._arrays import Floats, view_of
from leadline._handle import Handle
from leadline._library import lib
from leadline._monitor import Callbacks, Log, Monitor, OnPoint, OnProgress
from leadline.model import PathLike
from leadline.options import options_handle
from leadline.result import Result, read_result

_PRINT = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p)
_SOLVED = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)


class _ScriptCallbacks(ctypes.Structure):
    _fields_ = (("solver", Callbacks), ("print", _PRINT), ("solved", _SOLVED))


@dataclass(frozen=True, eq=False, repr=False)
class ScriptResult(Result):
    """The outcome of one of a script's solves."""

    variables: dict[str, Floats]
    """The script's variables by name, each as a matrix. An entry is NaN without a point."""


def _read_variables(script: int) -> dict[str, Floats]:
    variables, rows, columns = {}, ctypes.c_int(), ctypes.c_int()
    for index in range(lib.script_variable_count(script)):
        address = lib.script_variable_values(script, index, ctypes.byref(rows), ctypes.byref(columns))
        by_columns = view_of(address, rows.value * columns.value).reshape(columns.value, rows.value)
        variables[lib.script_variable_name(script, index)] = by_columns.T.copy()
    return variables


def run_script(
    path: PathLike,
    *,
    log: Log | None = None,
    on_progress: OnProgress | None = None,
    on_incumbent: OnPoint | None = None,
    **options: Any,
) -> list[ScriptResult]:
    """Runs a .m file, and returns the result of each of its solves. What the script prints goes to sys.stdout.

    The arguments are as for Model.solve, and an option overrides the script's own choice.
    """
    handle, settings, monitor = Handle("script"), options_handle(options), Monitor(log, on_progress, on_incumbent)
    results: list[ScriptResult] = []

    def keep_result(script: int) -> None:
        results.append(ScriptResult(**vars(read_result(lib.script_result(script))), variables=_read_variables(script)))

    write = _PRINT(monitor.guard(lambda text: print(text.decode(errors="replace"), end="")))
    callbacks = _ScriptCallbacks(monitor.callbacks(), write, _SOLVED(monitor.guard(keep_result)))
    with monitor.watching():
        handle.call(lib.script_run_file, path, settings, ctypes.byref(callbacks))
    return results
