/* Spin-weighted harmonics straight from their definition (Goldberg, Macfarlane, Newman, Rohrlich
 * and Sudarshan 1967). The sum cancels: it has 15 digits up to l = 12. */
#ifndef GHZ_TESTS_GOLDBERG_H
#define GHZ_TESTS_GOLDBERG_H

/* sY_lm(theta, 0); 0 if |s| > l. */
double goldberg(int s, int l, int m, double theta);

/* Its n-th derivative in theta. */
double goldberg_derivative(int n, int s, int l, int m, double theta);

#endif
