/* The scheme, solved for one l, for the tests of its stages. */
#ifndef GHZ_TESTS_SOLVED_H
#define GHZ_TESTS_SOLVED_H

#include "schwarzschild/scheme/scheme.h"

#include "numbers.h"

/* The result is valid until the next call, and names the case. */
const ghz_solution *solve(ghz_options options, double r0, int l);

/* Runs a check on both integrators, for several orbits, orders, tubes and windows, and for several
 * l from `least_l` up. */
void on_each_example(int least_l, void (*check)(const ghz_solution *solution, size_t m));

/* The largest component of the mode's puncture at r0, against which errors are measured. */
double mode_size(const ghz_solution *solution, size_t m);

/* The distance in which the mode changes. */
double mode_length(const ghz_solution *solution);

/* h^P at a node, from its Chebyshev series. */
ghz_tensor puncture_at_node(const ghz_solution *solution, size_t node, size_t m);

/* The integral from the first node of a panel to each, of values at its nodes. */
void integrate_on(const ghz_panel *panel, const ghz_complex *values, ghz_complex *integral);

#endif
