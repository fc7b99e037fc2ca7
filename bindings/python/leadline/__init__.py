"""leadline finds the global optima of mixed-integer nonlinear programs and bilinear matrix inequalities, with proof.

    import leadline as ll

    x = ll.Variable(2, bounds=(-1, 2))
    problem = ll.Problem(ll.Minimize(x[0] * x[1]), [ll.sum(x) >= 1])
    problem.solve(time_limit=60)
    print(problem.status, x.value)

`read` takes a model from a file. `solve_qp`, `solve_nlp` and `scipy_method` work on arrays and functions.
"""

from typing import TYPE_CHECKING

# This comes first, since the modules that it imports last import it in turn.
from leadline import expression  # noqa: F401
from leadline._library import lib
from leadline._monitor import Progress
from leadline._nodes import Constant
from leadline.constraints import (
    SOC,
    Comparison,
    Constraint,
    MatrixInequality,
    cut,
    in_polytope,
    in_star_polygon,
    kkt,
    outside,
    sos1,
    sos2,
)
from leadline.entrywise import (
    abs,
    acos,
    acosh,
    acot,
    acoth,
    acsc,
    acsch,
    asec,
    asech,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    ceil,
    cos,
    cosh,
    cot,
    coth,
    cross_entr,
    csc,
    csch,
    digamma,
    entr,
    equal,
    erf,
    erfc,
    erfcinv,
    erfcx,
    erfinv,
    exp,
    exp1,
    expit,
    floor,
    gamma,
    gammaln,
    interp,
    inv_pos,
    kl_div,
    lambertw,
    less,
    less_equal,
    log,
    log1p,
    log2,
    log10,
    maximum,
    minimum,
    multiply,
    neg,
    pexp,
    plog,
    pos,
    power,
    rel_entr,
    sec,
    sech,
    sign,
    signed_power,
    sin,
    sinh,
    softplus,
    sqrt,
    square,
    tan,
    tanh,
    where,
    xlogx,
)
from leadline.errors import ArgumentError, LeadlineError, ReadError, SolverWarning, UnsupportedError, WriteError
from leadline.explanation import Explanation, Finding
from leadline.expression import Expression, ExpressionLike
from leadline.model import Model, VariableData, Violation, read
from leadline.nlp import NLPResult, solve_nlp
from leadline.options import Option, option_table
from leadline.problem import Maximize, Minimize, Problem, vertices
from leadline.qp import QPResult, QuadraticProgram, solve_qp
from leadline.reductions import (
    cumsum,
    diff,
    lambda_max,
    lambda_min,
    log_sum_exp,
    max,
    mean,
    min,
    norm,
    norm1,
    norm_inf,
    prod,
    quad_form,
    quad_over_lin,
    sum,
    sum_squares,
    trace,
)
from leadline.result import Incumbent, Point, Result
from leadline.scipy_bridge import scipy_method
from leadline.script import ScriptResult, run_script
from leadline.shapes import (
    block_diag,
    bmat,
    broadcast_to,
    concatenate,
    diag,
    hstack,
    kron,
    matmul,
    outer,
    reshape,
    stack,
    transpose,
    tril,
    triu,
    vec,
    vstack,
)
from leadline.variables import Parameter, Variable

__all__ = [
    "ArgumentError", "Comparison", "Constant", "Constraint", "Explanation", "Expression", "ExpressionLike", "Finding",
    "INFEASIBLE", "Incumbent", "LeadlineError", "MatrixInequality", "Maximize", "Minimize", "Model", "NLPResult",
    "OPTIMAL", "Option", "Parameter", "Point", "Problem", "Progress", "QPResult", "QuadraticProgram", "ReadError",
    "Result", "SOC", "ScriptResult", "SolverWarning", "UNBOUNDED", "UnsupportedError", "Variable", "VariableData",
    "Violation", "WriteError", "abs", "acos", "acosh", "acot", "acoth", "acsc", "acsch", "asec", "asech", "asin",
    "asinh", "atan", "atan2", "atanh", "block_diag", "bmat", "broadcast_to", "ceil", "concatenate", "cos", "cosh",
    "cot", "coth", "cross_entr", "csc", "csch", "cumsum", "cut", "diag", "diff", "digamma", "entr", "equal", "erf",
    "erfc", "erfcinv", "erfcx", "erfinv", "exp", "exp1", "expit", "floor", "gamma", "gammaln", "hstack", "in_polytope",
    "in_star_polygon", "interp", "inv_pos", "kkt", "kl_div", "kron", "lambda_max", "lambda_min", "lambertw", "less",
    "less_equal", "log", "log10", "log1p", "log2", "log_sum_exp", "matmul", "max", "maximum", "mean", "min", "minimum",
    "multiply", "neg", "norm", "norm1", "norm_inf", "option_table", "outer", "outside", "pexp", "plog", "pos", "power",
    "prod", "quad_form", "quad_over_lin", "read", "rel_entr", "reshape", "run_script", "scipy_method", "sec", "sech",
    "sign", "signed_power", "sin", "sinh", "softplus", "solve_nlp", "solve_qp", "sos1", "sos2", "sqrt", "square",
    "stack", "sum", "sum_squares", "tan", "tanh", "trace", "transpose", "tril", "triu", "vec", "vertices", "vstack",
    "where", "xlogx",
]  # fmt: skip
__version__: str = lib.version()

OPTIMAL, INFEASIBLE, UNBOUNDED = "optimal", "infeasible", "unbounded"

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "logistic":
            raise AttributeError(
                "logistic has two meanings: write expit for 1 / (1 + exp(-x)), as in SciPy, "
                "or softplus for log(1 + exp(x)), as CVXPY means it"
            )
        raise AttributeError(f"module 'leadline' has no attribute {name!r}")
