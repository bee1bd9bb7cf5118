#include "support/buffer.h"

#include "support/error.h"

#include <stdlib.h>

ghz_status ghz_buffer_resize(ghz_buffer *buffer, size_t count, ghz_error *error)
{
  if (count > buffer->capacity) {
    const size_t capacity = count > 2 * buffer->capacity ? count : 2 * buffer->capacity;
    double *data = realloc(buffer->data, capacity * sizeof *data);
    if (!data) { return GHZ_OUT_OF_MEMORY(error); }
    buffer->data = data;
    buffer->capacity = capacity;
  }
  buffer->count = count;
  return GHZ_OK;
}

void ghz_buffer_release(ghz_buffer *buffer)
{
  free(buffer->data);
  *buffer = (ghz_buffer){0};
}
