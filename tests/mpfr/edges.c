#include "mpfr/edges.h"

static const double EDGES[] = {
    /* Ends of domains, zeros, turns and inflections. */
    0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 0.5, 0.25, 1 / M_E, 1 / M_E, M_SQRT1_2, 0.881373587019543, 1.4616321449683622,
    /* Multiples of π/2, and the double that comes nearest to one. */
    M_PI_2, M_PI_2, M_PI, 3 * M_PI_2, 2 * M_PI, 1e6 * M_PI_2, 6e11 * M_PI_2, 0x1.6ac5b262ca1ffp+849,
    /* Where erf and tanh become 1, and where erfcx, erfc, Γ, exp and sinh overflow or underflow. */
    5.92, 19.06, 26.628, 27.2, 171.624, 708.39, 709.782712893384, 710.4758600739439, 745.13,
    /* Where a number, its square or its inverse leaves the doubles. */
    0x1p53, 0x1p512, 0x1p-511, 0x1p-537, 0x1p-1024, DBL_MIN, DBL_MAX};

static double nudged(Random *random, double x) {
    double direction = random_below(random, 2) ? DBL_MAX : -DBL_MAX;
    if (random_below(random, 3) == 0)
        return clamp_real(x + copysign(pow(10.0, random_real(random, -15.0, 0.0)), direction) *
                                  (x == 0.0 ? 1.0 : fabs(x)),
                          -DBL_MAX, DBL_MAX);
    for (int steps = random_below(random, 6) - 2; steps > 0; steps--)
        x = nextafter(x, direction);
    return x;
}

double edge_number(Random *random) {
    double sign = random_below(random, 5) < 3 ? 1.0 : -1.0;
    switch (random_below(random, 6)) {
    case 0:
        return sign * pow(10.0, random_real(random, -323.0, 308.0));
    case 1:
        return awkward_number(random);
    default:
        return nudged(random, sign * EDGES[random_below(random, COUNT_OF(EDGES))]);
    }
}

Interval edge_interval(Random *random) {
    double a = edge_number(random), b = random_below(random, 2) ? edge_number(random) : nudged(random, a);
    return (Interval){random_below(random, 12) ? min_real(a, b) : -INFINITY,
                      random_below(random, 12) ? max_real(a, b) : INFINITY};
}
