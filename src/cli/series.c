#include "cli/series.h"

void cli_series_print(const cli_series *all, size_t count, cli_format format)
{
  cli_row object = {CLI_JSON};
  for (const cli_series *s = all; format == CLI_JSON && s->data; s++, object.wraps = true) {
    cli_row_key(&object, s->name);
    cli_put_array(s->data, count, s->stride, s->is_complex);
  }
  if (format == CLI_JSON) { puts("}"); }
  for (size_t i = 0; format != CLI_JSON && i <= count; i++) {
    cli_row row = {format, .is_heading = i == 0};
    for (const cli_series *s = all; s->data; s++) {
      const double *value = s->data + (i ? i - 1 : 0) * s->stride;
      (s->is_complex ? cli_row_complex : cli_row_number)(&row, s->name, s->style, value);
    }
    cli_row_end(&row);
  }
}
