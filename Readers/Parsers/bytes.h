/* Numbers in binary files, on a machine of either byte order. */
#ifndef MF_PARSERS_BYTES_H
#define MF_PARSERS_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t mf_unsigned_at(const unsigned char *bytes, int size, bool big_endian) {
  uint64_t value = 0;
  for (int i = 0; i < size; ++i)
    value = value << 8U | bytes[big_endian ? i : size - 1 - i];
  return value;
}

static inline int64_t mf_signed_at(const unsigned char *bytes, int size, bool big_endian) {
  const uint64_t sign = 1ULL << (unsigned)(8 * size - 1);
  return (int64_t)((mf_unsigned_at(bytes, size, big_endian) ^ sign) - sign);
}

/* IEEE 754, of 4 or 8 bytes. */
static inline double mf_real_at(const unsigned char *bytes, int size, bool big_endian) {
  const uint64_t wide = mf_unsigned_at(bytes, size, big_endian);
  const uint32_t narrow = (uint32_t)wide;
  double as_double = 0;
  float as_float = 0;
  memcpy(&as_double, &wide, sizeof as_double);
  memcpy(&as_float, &narrow, sizeof as_float);
  return size == 8 ? as_double : as_float;
}

#endif
