/* The matrix product, on the shapes that default orbits spend most on, against the core's peak
 * arithmetic rate and against BLAS.
 *
 *   kernels [BLAS_LIBRARY...]       libblas.so.3 if none is named */
#include "numerics/lanes.h"
#include "numerics/matrix.h"

#include <dlfcn.h>
#include <stdio.h>
#include <time.h>

enum { ROUNDS = 15, CHAINS = 12, STEPS = 2000, BLAS_MOST = 4, ELEMENTS_MOST = 1 << 15 };

typedef void blas_product(const char *, const char *, const int *, const int *, const int *,
                          const double *, const double *, const int *, const double *, const int *,
                          const double *, double *, const int *, size_t, size_t);

typedef struct {
  const char *use;
  int rows, inner, columns;
} shape;

typedef struct {
  _Alignas(64) double a[ELEMENTS_MOST], b[ELEMENTS_MOST], c[ELEMENTS_MOST];
  shape shape;
  blas_product *dgemm;
} workload;

/* Does some arithmetic, and returns the number of floating-point operations. */
typedef double kernel(workload *work);

/* Independent chains of multiply-adds that stay in registers, for vectors of one width. */
#define PEAK_KERNEL(name, width)                                                                   \
  GHZ_KERNEL double name(workload *work)                                                           \
  {                                                                                                \
    typedef double vector __attribute__((vector_size((width) * sizeof(double)), may_alias));       \
    const vector *start = (const vector *)work->a, factor = *(const vector *)work->b;              \
    vector sum[CHAINS];                                                                            \
    GHZ_UNROLL                                                                                     \
    for (int i = 0; i < CHAINS; i++) { sum[i] = start[i]; }                                        \
    for (int step = 0; step < STEPS; step++) {                                                     \
      GHZ_UNROLL                                                                                   \
      for (int i = 0; i < CHAINS; i++) { sum[i] = sum[i] * factor + 1; }                           \
    }                                                                                              \
    GHZ_UNROLL                                                                                     \
    for (int i = 0; i < CHAINS; i++) { ((vector *)work->c)[i] = sum[i]; }                          \
    return 2.0 * (width)*CHAINS * STEPS;                                                           \
  }

PEAK_KERNEL(peak_2, 2)
PEAK_KERNEL(peak_4, 4)
PEAK_KERNEL(peak_8, 8)

static double operations(shape s) { return 2.0 * s.rows * s.inner * s.columns; }

static double by_ghz(workload *work)
{
  const shape s = work->shape;
  ghz_multiply_dense(s.rows, s.inner, s.columns, work->a, work->b, work->c);
  return operations(s);
}

/* BLAS stores by columns, so it is asked for the transpose, b^T a^T. */
static double by_blas(workload *work)
{
  const shape s = work->shape;
  work->dgemm("N", "N", &s.columns, &s.rows, &s.inner, &(double){1}, work->b, &s.columns, work->a,
              &s.inner, &(double){0}, work->c, &s.columns, 1, 1);
  return operations(s);
}

/* Of all threads, so that a threaded BLAS is charged for each core. */
static double processor_seconds(void)
{
  struct timespec time = {0};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The best of some rounds. The pointer is volatile so that every call is made. */
static double gigaflops(kernel *volatile run, workload *work)
{
  double best = 0;
  for (int round = 0; round < ROUNDS; round++) {
    const double start = processor_seconds();
    double done = 0;
    while (done < 5e7) { done += run(work); }
    best = fmax(best, 1e-9 * done / (processor_seconds() - start));
  }
  return best;
}

/* Whether c = a b. The entries are short binary fractions, so every order of summing is exact. */
static bool is_product(const workload *work)
{
  const shape s = work->shape;
  for (int i = 0; i < s.rows * s.columns; i++) {
    double sum = 0;
    for (int k = 0; k < s.inner; k++) {
      sum += work->a[i / s.columns * s.inner + k] * work->b[k * s.columns + i % s.columns];
    }
    if (work->c[i] != sum) { return false; }
  }
  return true;
}

static bool print_cell(kernel *run, workload *work, double peak)
{
  for (int i = 0; i < ELEMENTS_MOST; i++) { work->c[i] = NAN; }
  const double rate = gigaflops(run, work);
  printf(" %.1f (%.0f%%) |", rate, 100 * rate / peak);
  return is_product(work);
}

static bool print_table(workload *work, int count, const char *const *names, blas_product **dgemm)
{
  static const shape shapes[] = {{"Azimuthal series", 13, 13, 32},
                                 {"Projection on harmonics", 41, 32, 32},
                                 {"Radial integration", 32, 32, 80},
                                 {"Kerr: modes to rays and back", 16, 32, 48}};
  const double peak =
      fmax(gigaflops(peak_8, work), fmax(gigaflops(peak_4, work), gigaflops(peak_2, work)));
  printf("Gflop/s, and the share of the core's peak of %.1f\n\n| Product | Shape | ghz |", peak);
  for (int i = 0; i < count; i++) { printf(" %s |", names[i]); }
  printf("\n|");
  for (int i = 0; i < 3 + count; i++) { printf("---|"); }
  bool is_right = true;
  for (size_t s = 0; s < sizeof shapes / sizeof *shapes; s++) {
    work->shape = shapes[s];
    printf("\n| %s | %d x %d x %d |", shapes[s].use, shapes[s].rows, shapes[s].inner,
           shapes[s].columns);
    is_right &= print_cell(by_ghz, work, peak);
    for (int i = 0; i < count; i++) {
      work->dgemm = dgemm[i];
      is_right &= print_cell(by_blas, work, peak);
    }
  }
  printf("\n");
  return is_right;
}

static int fail(int status, const char *message)
{
  fprintf(stderr, "kernels: %s\n", message);
  return status;
}

int main(int argc, char **argv)
{
  const char *const usual = "libblas.so.3";
  const char *const *names = argc > 1 ? (const char *const *)argv + 1 : &usual;
  const int count = argc > 1 ? argc - 1 : 1;
  if (count > BLAS_MOST) { return fail(2, "too many libraries"); }
  blas_product *dgemm[BLAS_MOST];
  for (int i = 0; i < count; i++) {
    void *library = dlopen(names[i], RTLD_NOW);
    dgemm[i] = library ? (blas_product *)dlsym(library, "dgemm_") : NULL;
    if (!dgemm[i]) { return fail(2, dlerror()); }
  }
  static workload work;
  for (int i = 0; i < ELEMENTS_MOST; i++) {
    work.a[i] = (i % 23 + 1) / 32.0;
    work.b[i] = (i % 29 + 1) / 32.0;
  }
  return print_table(&work, count, names, dgemm) ? 0 : fail(1, "a product is wrong");
}
