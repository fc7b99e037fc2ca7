"""What NumPy's operators and functions, and those of scipy.special, do when they meet an expression."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from leadline import _nodes, entrywise, reductions, shapes
from leadline._nodes import as_expression
from leadline.constraints import MatrixInequality
from leadline.expression import Expression


def _operator(method: str, reflection: str) -> Callable[[Any, Any], Any]:
    def apply(left: Any, right: Any) -> Any:
        return getattr(left, method)(right) if isinstance(left, Expression) else getattr(right, reflection)(left)

    return apply


def _multiply(left: Any, right: Any) -> Expression:
    return _nodes.times(left, right) if isinstance(left, Expression) else _nodes.times(right, left)


def _norm(x: Any, ord: Any = None, axis: int | None = None, keepdims: bool = False) -> Expression:
    return reductions.norm(x, "fro" if ord is None else ord, axis, keepdims)


def _dot(left: Any, right: Any) -> Expression:
    has_scalar = any(np.ndim(factor) == 0 for factor in (left, right))
    return entrywise.multiply(left, right) if has_scalar else _nodes.matmul(left, right)


def _block(blocks: Any) -> Expression:
    return shapes.bmat(blocks) if isinstance(blocks[0], list) else shapes.hstack(blocks)


def _moving(function: Callable[..., Any]) -> Callable[..., Expression]:
    """For a function that only picks and moves the entries of its first argument."""

    def apply(x: Any, *arguments: Any, **keywords: Any) -> Expression:
        return as_expression(x)._moved(lambda positions: function(positions, *arguments, **keywords))

    return apply


_CIRCULAR = ["sin", "cos", "tan", "sinh", "cosh", "tanh"]
_SAME_UFUNCS = [
    *_CIRCULAR,
    *("sqrt", "square", "exp", "log", "log1p", "log2", "log10", "floor", "ceil", "sign", "power", "minimum", "maximum"),
    *("expit", "erf", "erfc", "erfcx", "erfinv", "erfcinv", "gamma", "gammaln", "exp1", "entr", "rel_entr", "kl_div"),
]
_UFUNCS: dict[str, Callable[..., Any]] = {
    **{name: getattr(entrywise, name) for name in _SAME_UFUNCS},
    **{f"arc{name}": getattr(entrywise, f"a{name}") for name in [*_CIRCULAR, "tan2"]},
    "psi": entrywise.digamma,
    "absolute": entrywise.abs,
    "negative": Expression.__neg__,
    "add": _nodes.add,
    "subtract": _nodes.subtract,
    "multiply": _multiply,
    "divide": _nodes.divide,
    "matmul": _nodes.matmul,
    "less_equal": _operator("__le__", "__ge__"),
    "greater_equal": _operator("__ge__", "__le__"),
    "equal": _operator("__eq__", "__eq__"),
    "less": _operator("__lt__", "__gt__"),
    "greater": _operator("__gt__", "__lt__"),
    "not_equal": _operator("__ne__", "__ne__"),
    "right_shift": MatrixInequality,
    "left_shift": lambda smaller, larger: MatrixInequality(larger, smaller),
}

_SAME_SHAPE_FUNCTIONS = ["hstack", "vstack", "concatenate", "stack", "triu", "tril", "kron", "outer"]
_MOVING_FUNCTIONS = [
    *("reshape", "ravel", "transpose", "swapaxes", "moveaxis", "squeeze", "expand_dims", "broadcast_to"),
    *("diagonal", "flip", "roll", "tile", "repeat", "take", "delete"),
]
_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    **{getattr(np, name): getattr(shapes, name) for name in _SAME_SHAPE_FUNCTIONS},
    **{getattr(np, name): _moving(getattr(np, name)) for name in _MOVING_FUNCTIONS},
    **{getattr(np, name): getattr(reductions, name) for name in ["sum", "mean", "prod", "min", "max", "trace"]},
    np.shape: lambda x: x.shape,
    np.ndim: lambda x: x.ndim,
    np.size: lambda x, axis=None: x.size if axis is None else x.shape[axis],
    np.cumsum: lambda x, axis=None: reductions.cumsum(x.flatten()) if axis is None else reductions.cumsum(x, axis),
    np.diff: lambda x, n=1, axis=-1: reductions.diff(x, n, axis),
    np.diag: lambda x, k=0: shapes.diag(x, k) if x.ndim == 1 else np.diagonal(x, k),
    np.block: _block,
    np.dot: _dot,
    np.where: entrywise.where,
    np.linalg.norm: _norm,
}


def apply_ufunc(ufunc: np.ufunc, method: str, inputs: tuple[Any, ...], keywords: Mapping[str, Any]) -> Any:
    """`array += expression` asks for its result in the array. It gets a new expression, which Python then assigns."""
    function = _UFUNCS.get(ufunc.__name__)
    is_plain = not keywords or (list(keywords) == ["out"] and keywords["out"][0] is inputs[0])
    if function is None or method != "__call__" or not is_plain:
        raise TypeError(f"{ufunc.__name__} cannot be applied to an expression in this way; see leadline's functions")
    return function(*inputs)


def apply_function(function: Any, arguments: Any, keywords: Mapping[str, Any]) -> Any:
    if function not in _FUNCTIONS:
        raise TypeError(
            f"numpy's {function.__name__} takes no expression; see leadline's functions, or take its .value"
        )
    return _FUNCTIONS[function](*arguments, **keywords)
