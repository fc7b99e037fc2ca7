#include "usage.h"

const char PURPOSE[] = "leadline finds and proves global optima of mixed-integer nonlinear programs, which may have "
                       "linear or bilinear matrix inequalities.";
const char FILE_KINDS[] = "FILE is .nl, .mps, .qps, .lp, .dat-s (SDPA), .cbf, or .m (a script in YALMIP's notation), "
                          "each also as .gz. A flag overrides the same option in a script.";
const char STOPPING[] = "Ctrl-C stops the solve, and reports the best point and a valid bound.";
const char EXIT_STATUSES[] =
    "The exit status is 0 after any solve, 2 for bad usage or input, and 1 otherwise, as after "
    "a check that finds violations.";

const Example EXAMPLES[] = {
    {"leadline controller.m", "Run a script, and prove the optimum of each of its models."},
    {"leadline plant.nl --time-limit 60 --gap 0.01 --write-solution plant.sol",
     "Search for a minute, or until the gap is 1%, and keep the best point."},
    {"leadline plant.nl --start plant.sol --json --quiet",
     "Search again from that point, and print the result for a program."},
    {"leadline plant.nl --check plant.sol", "List the bounds and constraints that a point violates."},
    {"leadline plant.nl --solver sqp", "Find a local optimum of a continuous model, without a proof."},
    {"leadline blend.lp --write blend.mps.gz", "Convert a model."},
    {0},
};
