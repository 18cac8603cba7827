#pragma once

#include <cstdint>
#include <tlm>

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

constexpr bool is_beat_size(unsigned bytes) {
  return bytes == 4 || bytes == 2 || bytes == 1 || bytes == 8;
}

inline bool is_one_whole_beat(const tlm::tlm_generic_payload& payload) {
  return is_beat_size(payload.get_data_length()) && !is_stream(payload) &&
         payload.get_byte_enable_ptr() == nullptr;
}

inline bool has_whole_beats(const tlm::tlm_generic_payload& payload, unsigned beat) {
  return is_beat_size(beat) && payload.get_data_length() != 0 &&
         payload.get_data_length() % beat == 0;
}

/// Puts `value`, lowest byte first, into those of the `count` bytes at `offset` that are enabled.
inline void store(tlm::tlm_generic_payload& payload, unsigned offset, unsigned count,
                  std::uint64_t value) {
  for (unsigned byte = offset; byte < offset + count; ++byte, value >>= 8) {
    if (is_enabled(payload, byte)) payload.get_data_ptr()[byte] = static_cast<unsigned char>(value);
  }
}

}  // namespace lcdvp::detail
