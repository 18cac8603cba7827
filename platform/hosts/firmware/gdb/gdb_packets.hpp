// The framing of GDB's remote protocol, as in "Remote Protocol" of its manual.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lcdvp::platform {

inline constexpr std::size_t longest_gdb_packet = 0x4000;

class gdb_packet_reader {
 public:
  enum class found { nothing, packet, bad_packet, interrupt, repeat_request };

  found take(char byte);
  /// The content of the packet that was just found, with its escapes undone.
  const std::string& packet() const { return packet_; }

 private:
  enum class place { outside, body, escaped, checksum };

  place place_ = place::outside;
  std::string packet_;
  std::string checksum_;
  unsigned sum_ = 0;
};

std::string framed_for_gdb(std::string_view content);

std::string in_hex(std::string_view bytes);
/// Empty unless `digits` are pairs of hex digits.
std::optional<std::string> from_hex(std::string_view digits);

}  // namespace lcdvp::platform
