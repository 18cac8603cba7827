// The bytes of a saved state: named fields between a header and a checksum.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace lcdvp::detail {

/// `unpack_state` brings the fields of an earlier version up to this one.
inline constexpr std::uint32_t state_version = 2;

/// Each field has a path like "chip/0/AC", and some bytes.
using state_fields = std::map<std::string, std::string>;

/// The bytes are "LCDVPSTA", the version, the fields, and the CRC-32 of all that. A field is its
/// path and then its value, each after its length. All these numbers have 32 bits, low byte first.
std::vector<std::uint8_t> pack_state(const state_fields& fields);
/// The parts that an earlier version lacks altogether are taken from `fresh`, the fields of a board
/// that has just been given power. Throws std::invalid_argument, naming the cause.
state_fields unpack_state(const std::vector<std::uint8_t>& bytes,
                          const std::function<state_fields()>& fresh = {});

void erase_part(state_fields& fields, const std::string& part);

/// A number's value has 64 bits, low byte first.
std::string number_field(std::int64_t number);
/// `value` must have eight bytes.
std::int64_t number_in(const std::string& value);

std::uint32_t checksum(const void* bytes, std::size_t size);

[[noreturn]] void refuse_damaged_state(const std::string& cause);
/// Returns text from a saved state in a form that is safe to show.
std::string shown_text(std::string text);

}  // namespace lcdvp::detail
