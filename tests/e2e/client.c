/* A user's program, which holds the library to the promises of its headers. It is silent unless one
 * is broken. test_api.py runs each scene, and reads the archives that it leaves. */
#include <ghz/sweep.h>

#include <math.h>
#include <petscsys.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(int holds, int line, const char *claim)
{
  if (holds) { return; }
  fprintf(stderr, "client.c:%d: %s\n", line, claim);
  exit(1);
}
#define CHECK(claim) check(claim, __LINE__, #claim)
#define OK(call) CHECK((call) == 0)

static const double radii[] = {12, 8, 10, 8};
enum { RADII = 4, DISTINCT = 3 };

static double redshift_of(ghz_orbit *orbit)
{
  double value = 0;
  OK(ghz_orbit_value(orbit, "huu_ghz", &value, NULL, NULL));
  ghz_orbit_destroy(&orbit);
  CHECK(!orbit);
  return value;
}

static double computed_redshift(const ghz_options *options, double r0)
{
  ghz_orbit *orbit = NULL;
  OK(ghz_orbit_compute(options, r0, &orbit, NULL));
  return redshift_of(orbit);
}

/* The orbit outlives its archive. Only the tail fit's solver may differ from the sweep's. */
static void check_archive(const char *path)
{
  ghz_archive *archive = NULL;
  ghz_orbit *orbit = NULL;
  size_t count = 0;
  OK(ghz_archive_open(path, &archive, NULL));
  const double *held = ghz_archive_radii(archive, &count);
  CHECK(count == DISTINCT && held[0] == 8 && held[1] == 10 && held[2] == 12);
  const double expected = computed_redshift(ghz_archive_options(archive), 10);
  OK(ghz_archive_read(archive, 10, GHZ_READ_SUMS, &orbit, NULL));
  ghz_archive_close(&archive);
  CHECK(!archive && fabs(redshift_of(orbit) / expected - 1) < 1e-14);
}

static void sweep(MPI_Comm comm, const ghz_options *options, const char *path)
{
  OK(ghz_sweep(comm, options, RADII, radii, path, GHZ_REFUSE, NULL, NULL, NULL));
  check_archive(path);
}

static void without_mpi(const ghz_options *options)
{
  sweep(MPI_COMM_NULL, options, "a.h5");
  int started = 1;
  OK(MPI_Initialized(&started));
  CHECK(!started && !PetscInitializeCalled);
}

static int stop_on_last_rank(void *context, size_t finished, size_t total, double fraction)
{
  CHECK(finished <= total && fraction >= 0 && fraction <= 1);
  return *(const int *)context;
}

/* The even ranks and the odd ranks sweep at once, each with a receive of its own waiting. */
static void on_two_communicators(const ghz_options *options)
{
  int world = 0, rank = 0, size = 0, message = -1, arrived = 1;
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Request request = MPI_REQUEST_NULL;
  OK(MPI_Init(NULL, NULL));
  OK(MPI_Comm_rank(MPI_COMM_WORLD, &world));
  OK(MPI_Comm_split(MPI_COMM_WORLD, world % 2, -world, &comm));
  OK(MPI_Comm_rank(comm, &rank));
  OK(MPI_Comm_size(comm, &size));
  OK(MPI_Irecv(&message, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, comm, &request));

  const char *path = world % 2 ? "b.h5" : "a.h5";
  int is_last = rank == size - 1;
  ghz_error error = {""};
  CHECK(ghz_sweep(comm, options, RADII, radii, path, GHZ_REFUSE, stop_on_last_rank, &is_last,
                  &error) == GHZ_STOPPED);
  OK(ghz_sweep(comm, options, RADII, radii, path, GHZ_RESUME, NULL, NULL, NULL));
  CHECK(ghz_sweep(comm, options, RADII, radii, path, GHZ_REFUSE, NULL, NULL, &error) ==
        GHZ_ERROR_INPUT);
  CHECK(strstr(error.message, path) != NULL);

  OK(MPI_Test(&request, &arrived, MPI_STATUS_IGNORE));
  CHECK(!arrived && !PetscInitializeCalled);
  OK(MPI_Send(&rank, 1, MPI_INT, rank, 0, comm));
  OK(MPI_Wait(&request, MPI_STATUS_IGNORE));
  CHECK(message == rank);
  OK(MPI_Comm_free(&comm));
  OK(MPI_Finalize());
  check_archive(path);
}

static void within_petsc(const ghz_options *options)
{
  PetscLogEvent event = -1;
  OK(PetscInitializeNoArguments());
  OK(PetscLogDefaultBegin());
  sweep(PETSC_COMM_WORLD, options, "a.h5");
  sweep(PETSC_COMM_WORLD, options, "b.h5");
  OK(PetscLogEventGetId("Archive", &event));
  PetscEventPerfInfo info;
  OK(PetscLogEventGetPerfInfo(0, event, &info));
  CHECK(info.count == 2);
  OK(PetscFinalize());
  check_archive("a.h5");
}

typedef struct {
  const ghz_options *options;
  double r0, redshift;
} job;

static void *work(void *context)
{
  job *own = context;
  own->redshift = computed_redshift(own->options, own->r0);
  return NULL;
}

static void on_threads(const ghz_options *options)
{
  pthread_t threads[RADII];
  job jobs[RADII];
  for (int i = 0; i < RADII; i++) {
    jobs[i] = (job){options, radii[i], 0};
    OK(pthread_create(&threads[i], NULL, work, &jobs[i]));
  }
  for (int i = 0; i < RADII; i++) {
    OK(pthread_join(threads[i], NULL));
    CHECK(jobs[i].redshift == computed_redshift(options, radii[i]));
  }
}

static void one_mode(const ghz_options *options)
{
  ghz_orbit *whole = NULL, *part = NULL;
  double expected[RADII][6], got[RADII][6];
  OK(ghz_orbit_compute(options, 10, &whole, NULL));
  OK(ghz_orbit_compute_mode(options, 10, 3, -2, &part, NULL));
  OK(ghz_orbit_sample(whole, "residual_nm", 3, -2, RADII, radii, (double *)expected, NULL));
  OK(ghz_orbit_sample(part, "residual_nm", 3, -2, RADII, radii, (double *)got, NULL));
  for (int i = 0; i < RADII; i++) {
    const double *e = expected[i], *g = got[i];
    CHECK(hypot(g[0] - e[0], g[1] - e[1]) < 1e-10 * hypot(e[0], e[1]));
  }
  CHECK(ghz_orbit_value(part, "huu_ghz", *got, NULL, NULL) == GHZ_ERROR_INPUT);
  CHECK(ghz_orbit_sample(part, "residual_nm", 4, 2, 1, radii, *got, NULL) == GHZ_ERROR_INPUT);
  ghz_orbit_destroy(&whole);
  ghz_orbit_destroy(&part);
}

#define REFUSED(call)                                                                              \
  (*error.message = '\0', CHECK((call) == GHZ_ERROR_INPUT && *error.message != '\0'))

static void with_bad_arguments(const ghz_options *options)
{
  ghz_error error;
  ghz_orbit *orbit = (ghz_orbit *)&error, *none = NULL;
  ghz_archive *archive = (ghz_archive *)&error;
  double out[6];
  REFUSED(ghz_orbit_compute(options, NAN, &orbit, &error));
  REFUSED(ghz_archive_open("absent.h5", &archive, &error));
  CHECK(!orbit && !archive);
  REFUSED(ghz_orbit_compute(options, 10, NULL, &error));
  REFUSED(ghz_orbit_compute_mode(options, 10, 2, 3, &orbit, &error));
  REFUSED(ghz_options_set(NULL, "lmax", "8", &error));
  REFUSED(ghz_archive_read(NULL, 10, GHZ_READ_SUMS, &orbit, &error));
  REFUSED(ghz_archive_merge("a.h5", 1, NULL, 0, &error));
  REFUSED(ghz_sweep(MPI_COMM_NULL, options, 0, radii, "a.h5", GHZ_REFUSE, NULL, NULL, &error));
  REFUSED(ghz_sweep(MPI_COMM_NULL, options, 1, NULL, "a.h5", GHZ_REFUSE, NULL, NULL, &error));
  REFUSED(ghz_sweep(MPI_COMM_NULL, options, 1, radii, NULL, GHZ_REFUSE, NULL, NULL, &error));

  const char *const field = "hertz";
  REFUSED(ghz_orbit_value(none, "r0", out, NULL, &error));
  REFUSED(ghz_orbit_sample(none, field, 2, 2, 1, radii, out, &error));
  REFUSED(ghz_orbit_export(none, 1, &field, 1, radii, "a.h5", 0, &error));
  OK(ghz_orbit_compute(options, 10, &orbit, &error));
  REFUSED(ghz_orbit_value(orbit, "redshift", out, NULL, &error));
  REFUSED(ghz_orbit_l_mode(orbit, "ghz", -1, out, &error));
  REFUSED(ghz_orbit_amplitude(orbit, "z_infinity", 2, -3, out, &error));
  REFUSED(ghz_orbit_sample(orbit, field, 2, 2, 1, &(double){2}, out, &error));
  REFUSED(ghz_orbit_sample_points(orbit, field, 1, radii, out, NULL, &error));
  REFUSED(ghz_orbit_check(orbit, NULL, out, out + 1, (int[2]){0}, &error));
  REFUSED(ghz_orbit_export(orbit, 1, NULL, 1, radii, "a.h5", 0, &error));
  REFUSED(ghz_orbit_export(orbit, 1, &field, 1, radii, NULL, 0, &error));
  ghz_orbit_destroy(&orbit);
  ghz_orbit_destroy(&orbit);
  ghz_orbit_destroy(NULL);
  ghz_archive_close(NULL);
  ghz_options_destroy(NULL);
}

int main(int argc, char **argv)
{
  static const struct {
    const char *name;
    void (*play)(const ghz_options *options);
  } scenes[] = {{"without_mpi", without_mpi},   {"on_two_communicators", on_two_communicators},
                {"within_petsc", within_petsc}, {"on_threads", on_threads},
                {"one_mode", one_mode},         {"with_bad_arguments", with_bad_arguments}};
  CHECK(argc == 2 && strcmp(ghz_version(), GHZ_VERSION) == 0);
  ghz_options *options = NULL;
  OK(ghz_options_create(&options, NULL));
  OK(ghz_options_set(options, "lmax", "8", NULL));
  int played = 0;
  for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
    if (strcmp(argv[1], scenes[i].name) != 0) { continue; }
    scenes[i].play(options);
    played++;
  }
  ghz_options_destroy(&options);
  return played == 1 ? 0 : 2;
}
