#include "numerics/matrix.h"

#include "numerics/lanes.h"

/* The hottest kernel, so each instruction set gets its own width of vector. */
#define NAME(name) name##_anywhere
#define TARGET
#define WIDTH 2
#define VECTORS 2
#include "numerics/matrix_tiles.h"

#if defined(__x86_64__)
#define NAME(name) name##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define WIDTH 4
#define VECTORS 2
#include "numerics/matrix_tiles.h"

#define NAME(name) name##_avx512
#define TARGET __attribute__((target("avx512f")))
#define WIDTH 8
#define VECTORS 4
#include "numerics/matrix_tiles.h"
#endif

int ghz_widest_vector(void)
{
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) { return 8; }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) { return 4; }
#endif
  return 2;
}

void ghz_multiply_on(int width, const ghz_product *product)
{
  switch (width) {
#if defined(__x86_64__)
  case 8: multiply_avx512(*product); break;
  case 4: multiply_avx2(*product); break;
#endif
  default: multiply_anywhere(*product);
  }
}

void ghz_multiply(const ghz_product *product) { ghz_multiply_on(ghz_widest_vector(), product); }

void ghz_multiply_dense(size_t rows, size_t inner, size_t columns, const double *a, const double *b,
                        double *c)
{
  ghz_multiply(&(ghz_product){rows, inner, columns, a, inner, 1, b, columns, c, columns, false});
}
