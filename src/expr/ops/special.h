/* Special functions that libm lacks, to within about one unit in the last place, also near their zeros. Each is NaN
 * outside its domain, and gives its limit at an end. */
#ifndef EXPR_OPS_SPECIAL_H
#define EXPR_OPS_SPECIAL_H

/* The nearest doubles to the positive zero of ψ, where Γ is least, and to 1/e. */
#define DIGAMMA_ROOT 1.4616321449683622
#define INVERSE_E 0.36787944117144233

/* A value with its first two derivatives. */
typedef struct Taylor {
    double value, first, second;
} Taylor;

double special_erfinv(double x);
double special_erfcinv(double x);
Taylor special_erfcx(double x);
double special_gammaln(double x);
Taylor special_digamma(double x);
double special_expint(double x);
/* −INVERSE_E lies just outside the domain, and stands for its end. */
double special_lambertw(double x);

#endif
