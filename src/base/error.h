/* Failures: a status, and a message to which each layer can add what it knows. */
#ifndef GHZ_BASE_ERROR_H
#define GHZ_BASE_ERROR_H

#include <ghz/ghz.h>

#define GHZ_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

/* Sets the message, unless `error` is NULL. */
void ghz_error_set(ghz_error *error, const char *format, ...) GHZ_PRINTF(2);

/* Puts "context: " before the message, unless `error` is NULL. */
void ghz_error_prefix(ghz_error *error, const char *format, ...) GHZ_PRINTF(2);

/* `return GHZ_FAIL(...)`. A macro, so that static analysis sees the status. */
#define GHZ_FAIL(error, status, ...) (ghz_error_set(error, __VA_ARGS__), (status))
#define GHZ_OUT_OF_MEMORY(error) GHZ_FAIL(error, GHZ_ERROR_MEMORY, "out of memory")

/* For the arguments of a public function. */
#define GHZ_REQUIRE(error, pointers)                                                               \
  do {                                                                                             \
    if (!(pointers)) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s: a NULL argument", __func__); } \
  } while (0)

/* Passes a failure on to the caller. */
#define GHZ_TRY(call)                                                                              \
  do {                                                                                             \
    const ghz_status ghz_tried = (call);                                                           \
    if (ghz_tried != GHZ_OK) { return ghz_tried; }                                                 \
  } while (0)

#endif
