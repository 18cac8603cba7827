#pragma once

#include <cstdint>
#include <cstring>
#include <tlm>

#include "tlm_sockets/seldom.hpp"

namespace lcdvp::detail {

inline bool is_enabled(const tlm::tlm_generic_payload& payload, unsigned byte) {
  const unsigned char* const mask = payload.get_byte_enable_ptr();
  return mask == nullptr || payload.get_byte_enable_length() == 0 ||
         mask[byte % payload.get_byte_enable_length()] != TLM_BYTE_DISABLED;
}

inline bool is_stream(const tlm::tlm_generic_payload& payload) {
  // A width of 0 wraps round, and so counts as no stream.
  return payload.get_streaming_width() - 1 < payload.get_data_length() - 1;
}

inline unsigned beat_of(const tlm::tlm_generic_payload& payload) {
  return is_stream(payload) ? payload.get_streaming_width() : payload.get_data_length();
}

constexpr bool is_beat_size(unsigned bytes) { return bytes - 1 < 8 && (bytes & (bytes - 1)) == 0; }

inline bool is_one_whole_beat(const tlm::tlm_generic_payload& payload) {
  return !seldom(!is_beat_size(payload.get_data_length())) && !seldom(is_stream(payload)) &&
         !seldom(payload.get_byte_enable_ptr() != nullptr);
}

inline bool has_whole_beats(const tlm::tlm_generic_payload& payload, unsigned beat) {
  return is_beat_size(beat) && payload.get_data_length() != 0 &&
         payload.get_data_length() % beat == 0;
}

/// Returns the `count` bytes at `offset`, lowest first, with 0 for those that are disabled.
inline std::uint64_t enabled_value(const tlm::tlm_generic_payload& payload, unsigned offset,
                                   unsigned count) {
  std::uint64_t value = 0;
  for (unsigned byte = offset + count; byte-- > offset;)
    value = value << 8 | (is_enabled(payload, byte) ? payload.get_data_ptr()[byte] : 0);
  return value;
}

/// The same for a payload that `is_one_whole_beat`, in as few loads as may be.
inline std::uint64_t whole_value(const tlm::tlm_generic_payload& payload) {
  const unsigned char* const bytes = payload.get_data_ptr();
  const auto load = [bytes](auto value) {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    std::memcpy(&value, bytes, sizeof value);
    return std::uint64_t{value};
  };
  const unsigned count = payload.get_data_length();
  if (seldom(count == 8)) return load(std::uint64_t{});
  return count == 4 ? load(std::uint32_t{}) : count == 2 ? load(std::uint16_t{}) : bytes[0];
}

/// Puts `value`, lowest byte first, into those of the `count` bytes at `offset` that are enabled.
inline void store(tlm::tlm_generic_payload& payload, unsigned offset, unsigned count,
                  std::uint64_t value) {
  for (unsigned byte = offset; byte < offset + count; ++byte, value >>= 8) {
    if (is_enabled(payload, byte)) payload.get_data_ptr()[byte] = static_cast<unsigned char>(value);
  }
}

}  // namespace lcdvp::detail
