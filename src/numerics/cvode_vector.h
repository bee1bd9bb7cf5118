/* Serial N_Vectors with vectorised arithmetic. Debian builds SUNDIALS without optimisation, and
 * these few operations are most of an Adams step. */
#ifndef GHZ_NUMERICS_CVODE_VECTOR_H
#define GHZ_NUMERICS_CVODE_VECTOR_H

#include <nvector/nvector_serial.h>
#include <stddef.h>

#ifndef SUN_COMM_NULL /* before SUNDIALS 7 */
#define SUN_COMM_NULL NULL
#endif

/* `length` is a multiple of GHZ_LANES. Clones inherit the operations. NULL on failure. */
N_Vector ghz_cvode_vector(size_t length, SUNContext context);

#endif
