/* Textbook tensor calculus at one point, in any four coordinates, by automatic differentiation. It
 * knows nothing of modes or of spin coefficients, and so can judge the formulae that do. */
#ifndef GHZ_TESTS_SPACETIME_H
#define GHZ_TESTS_SPACETIME_H

#include "numerics/jet.h"

/* `foreach (a, b) {...}` runs up to five indices from 0 to 3. clang-format knows the name. */
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declared
#define LOOP_1(a) for (int a = 0; a < 4; a++)
// NOLINTEND(bugprone-macro-parentheses)
#define LOOP_2(a, b) LOOP_1(a) LOOP_1(b)
#define LOOP_3(a, ...) LOOP_1(a) LOOP_2(__VA_ARGS__)
#define LOOP_4(a, ...) LOOP_1(a) LOOP_3(__VA_ARGS__)
#define LOOP_5(a, ...) LOOP_1(a) LOOP_4(__VA_ARGS__)
#define SIXTH(a, b, c, d, e, f, ...) f
#define foreach(...) SIXTH(__VA_ARGS__, LOOP_5, LOOP_4, LOOP_3, LOOP_2, LOOP_1, )(__VA_ARGS__)

/* A function with its first and second partial derivatives. {c} is a constant. */
typedef struct {
  ghz_complex value, d[4], dd[4][4];
} field;

field field_coordinate(int index, ghz_complex value);
field field_add(field a, ghz_complex factor, field b); /* a + factor b */
field field_scale(ghz_complex factor, field a);
field field_multiply(field a, field b);
field field_compose(ghz_jet f, field x); /* f(x), given f, f' and f'' at the value of x */
field field_power(field x, double n);

typedef struct {
  field at[4][4];
} tensor;

typedef struct {
  ghz_complex metric[4][4], inverse[4][4];
  field christoffel[4][4][4];      /* Gamma^a_bc, with one derivative */
  ghz_complex riemann[4][4][4][4]; /* R^a_bcd */
} geometry;

void geometry_of(const tensor *metric, geometry *g);

/* h_ab, nabla_c h_ab at [c][a][b], and nabla_d nabla_c h_ab at [d][c][a][b]. */
typedef struct {
  ghz_complex value[4][4], first[4][4][4], second[4][4][4][4];
} perturbation;

void perturbation_of(const geometry *g, const tensor *h, perturbation *p);

#endif
