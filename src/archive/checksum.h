/* zlib's CRC-32, so that any reader can verify an archive, but faster where the processor helps. */
#ifndef GHZ_ARCHIVE_CHECKSUM_H
#define GHZ_ARCHIVE_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Continues `crc`, which starts at 0. */
uint32_t ghz_checksum(uint32_t crc, const void *data, size_t bytes);

#endif
