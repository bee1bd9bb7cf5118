#include "archive/checksum.h"

#include <zlib.h>

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

enum { LANES = 4, BLOCK = LANES * sizeof(__m128i) };

/* The CRC is the message modulo a polynomial P, so a block can be multiplied by x^512 mod P and
 * added to the next. That folds the message into one block with the same CRC. */
__attribute__((target("pclmul"))) static uint32_t fold(uint32_t crc, const __m128i *data,
                                                       size_t blocks)
{
  /* x^(512 - 32) and x^(512 + 32) mod P, with their 33 bits reversed */
  const __m128i shift = _mm_set_epi64x(0x1c6e41596, 0x154442bd4);
  __m128i sum[LANES];
  for (int i = 0; i < LANES; i++) { sum[i] = _mm_loadu_si128(data++); }
  sum[0] = _mm_xor_si128(sum[0], _mm_cvtsi32_si128((int)~crc));
  while (--blocks > 0) {
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i++) {
      const __m128i product = _mm_xor_si128(_mm_clmulepi64_si128(sum[i], shift, 0x00),
                                            _mm_clmulepi64_si128(sum[i], shift, 0x11));
      sum[i] = _mm_xor_si128(product, _mm_loadu_si128(data++));
    }
  }
  return (uint32_t)crc32_z(UINT32_MAX, (const Bytef *)sum, BLOCK);
}
#endif

uint32_t ghz_checksum(uint32_t crc, const void *data, size_t bytes)
{
  const Bytef *rest = data;
#if defined(__x86_64__) && defined(__GNUC__)
  if (bytes >= 2 * BLOCK && __builtin_cpu_supports("pclmul")) {
    crc = fold(crc, data, bytes / BLOCK);
    rest += bytes - bytes % BLOCK;
    bytes %= BLOCK;
  }
#endif
  return bytes > 0 ? (uint32_t)crc32_z(crc, rest, bytes) : crc;
}
