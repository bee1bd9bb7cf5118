/* Packing a message. It is a buffer of doubles, so that the doubles in it can be used in place. */
#ifndef GHZ_FARM_PARCEL_H
#define GHZ_FARM_PARCEL_H

#include "base/buffer.h"

/* Appends any bytes, padded with zeros to whole doubles. */
ghz_status ghz_parcel_put(ghz_buffer *parcel, const void *data, size_t bytes, ghz_error *error);

/* Appends a buffer's length and contents. */
ghz_status ghz_parcel_put_buffer(ghz_buffer *parcel, const ghz_buffer *buffer, ghz_error *error);

/* These read the same back, and advance the cursor. */
void ghz_parcel_take(const double **cursor, void *data, size_t bytes);
ghz_status ghz_parcel_take_buffer(const double **cursor, ghz_buffer *buffer, ghz_error *error);

#endif
