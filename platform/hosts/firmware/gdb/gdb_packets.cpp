#include "platform/hosts/firmware/gdb/gdb_packets.hpp"

#include <fmt/core.h>
#include <boost/algorithm/hex.hpp>

#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr char escape = '}', escape_mask = 0x20, ctrl_c = 3;

}  // namespace

gdb_packet_reader::found gdb_packet_reader::take(char byte) {
  // A packet never holds a bare $, so one ends whatever was cut off before it.
  if (byte == '$') {
    *this = {};
    place_ = place::body;
  } else if (place_ == place::outside) {
    return byte == ctrl_c ? found::interrupt : byte == '-' ? found::repeat_request : found::nothing;
  } else if (place_ == place::checksum) {
    if ((checksum_ += byte).size() < 2) return found::nothing;
    place_ = place::outside;
    const bool whole =
        packet_.size() <= longest_gdb_packet && hex_value(checksum_) == (sum_ & 0xFF);
    return whole ? found::packet : found::bad_packet;
  } else if (byte == '#') {
    place_ = place::checksum;
  } else {
    sum_ += static_cast<unsigned char>(byte);
    const bool is_escaped = place_ == place::escaped;
    place_ = !is_escaped && byte == escape ? place::escaped : place::body;
    if (place_ == place::body && packet_.size() <= longest_gdb_packet) {
      packet_ += is_escaped ? static_cast<char>(byte ^ escape_mask) : byte;
    }
  }
  return found::nothing;
}

std::string framed_for_gdb(std::string_view content) {
  std::string body;
  for (const char each : content) {
    const bool is_special = std::string_view{"$#}*"}.find(each) != std::string_view::npos;
    if (is_special) body += escape;
    body += is_special ? static_cast<char>(each ^ escape_mask) : each;
  }
  unsigned sum = 0;
  for (const unsigned char each : body) sum += each;
  return fmt::format("${}#{:02x}", body, sum & 0xFF);
}

std::string in_hex(std::string_view bytes) {
  return boost::algorithm::hex_lower(std::string{bytes});
}

std::optional<std::string> from_hex(std::string_view digits) try {
  return boost::algorithm::unhex(std::string{digits});
} catch (const boost::algorithm::hex_decode_error&) {
  return std::nullopt;
}

}  // namespace lcdvp::platform
