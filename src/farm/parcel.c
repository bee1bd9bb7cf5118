#include "farm/parcel.h"

#include "base/error.h"

#include <string.h>

static size_t doubles_for(size_t bytes) { return (bytes + sizeof(double) - 1) / sizeof(double); }

ghz_status ghz_parcel_put(ghz_buffer *parcel, const void *data, size_t bytes, ghz_error *error)
{
  if (bytes == 0) { return GHZ_OK; }
  const size_t start = parcel->count;
  GHZ_TRY(ghz_buffer_resize(parcel, start + doubles_for(bytes), error));
  parcel->data[parcel->count - 1] = 0;
  memcpy(parcel->data + start, data, bytes);
  return GHZ_OK;
}

ghz_status ghz_parcel_put_buffer(ghz_buffer *parcel, const ghz_buffer *buffer, ghz_error *error)
{
  GHZ_TRY(ghz_parcel_put(parcel, &buffer->count, sizeof buffer->count, error));
  return ghz_parcel_put(parcel, buffer->data, buffer->count * sizeof(double), error);
}

void ghz_parcel_take(const double **cursor, void *data, size_t bytes)
{
  if (bytes > 0) { memcpy(data, *cursor, bytes); }
  *cursor += doubles_for(bytes);
}

ghz_status ghz_parcel_take_buffer(const double **cursor, ghz_buffer *buffer, ghz_error *error)
{
  size_t count = 0;
  ghz_parcel_take(cursor, &count, sizeof count);
  GHZ_TRY(ghz_buffer_resize(buffer, count, error));
  ghz_parcel_take(cursor, buffer->data, count * sizeof(double));
  return GHZ_OK;
}
