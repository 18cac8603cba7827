#include "platform/input/intel_hex.hpp"

#include <numeric>

#include <fmt/format.h>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

enum record_type { data, end_of_file, segment_base, segment_start, linear_base, linear_start };

struct record {
  unsigned address = 0;
  int type = data;
  std::vector<std::uint8_t> bytes;
};

// A record is ":", and in hex the length, a 16-bit address, the type, the bytes and a checksum.
record parse_record(std::string_view line) {
  constexpr std::size_t overhead = 5;
  if (!skip(line, ":")) throw input_error("an Intel HEX record starts with a colon");
  std::vector<std::uint8_t> bytes;
  for (; line.size() >= 2; line.remove_prefix(2)) {
    const auto byte = hex_value(line.substr(0, 2));
    if (!byte) throw input_error(in_quotes(line.substr(0, 2)) + " is not a hex byte");
    bytes.push_back(*byte);
  }
  if (!line.empty() || bytes.empty() || bytes.size() != bytes[0] + overhead) {
    throw input_error("the record is not as long as its first byte says");
  }
  const unsigned checksum = (0U - std::accumulate(bytes.begin(), bytes.end() - 1, 0U)) & 0xFF;
  if (checksum != bytes.back()) {
    throw input_error(fmt::format("the record's checksum is {:02X}, but its bytes give {:02X}",
                                  bytes.back(), checksum));
  }
  return {bytes[1] * 256U + bytes[2], bytes[3], {bytes.begin() + 4, bytes.end() - 1}};
}

struct record_reader {
  const hex_store& store;
  std::uint64_t base = 0;
  std::optional<std::uint32_t> start{};
  bool ended = false;

  void add(const record& next) {
    const auto word = [&](int at) { return next.bytes[at] * 256U + next.bytes[at + 1]; };
    if (ended) throw input_error("a record follows the end-of-file record");
    if (next.type == data) {
      if (!next.bytes.empty()) store(base + next.address, next.bytes);
    } else if (next.type == end_of_file) {
      ended = true;
    } else if (next.type == segment_base || next.type == linear_base) {
      if (next.bytes.size() != 2) throw input_error("an address record must hold two bytes");
      base = std::uint64_t{word(0)} << (next.type == linear_base ? 16 : 4);
    } else if (next.type > linear_start) {
      throw input_error(fmt::format("unknown record type {:02X}; they are 00 to 05", next.type));
    } else if (next.bytes.size() == 4) {
      start = (word(0) << (next.type == linear_start ? 16 : 4)) + word(2);
    }
  }
};

// Some tools put comments between the records.
bool is_comment(std::string_view line) {
  return line.empty() || skip(line, ";") || skip(line, "#") || skip(line, "//");
}

}  // namespace

// A raw image may start with a colon too, but hardly with a whole record's heading.
std::optional<std::string> as_intel_hex(std::string_view bytes) {
  std::string text;
  try {
    // DOS tools end a file with Ctrl-Z.
    text = decode_text(bytes.substr(0, bytes.find_last_not_of('\x1A') + 1));
  } catch (const input_error&) {
    return std::nullopt;
  }
  std::string_view line;
  for (std::string_view rest = text; !rest.empty() && is_comment(line);) {
    line = trimmed(take_line(rest));
  }
  if (!skip(line, ":") || !hex_value(line.substr(0, 8))) return std::nullopt;
  return text;
}

std::optional<std::uint32_t> read_intel_hex(std::string_view text, const std::string& file_name,
                                            const hex_store& store) {
  record_reader records{store};
  for (int number = 1; !text.empty(); ++number) {
    const auto line = trimmed(take_line(text));
    if (is_comment(line)) continue;
    with_location(file_name, number, [&] { records.add(parse_record(line)); });
  }
  if (!records.ended)
    throw input_error(file_name + ": it is cut off before the end-of-file record");
  return records.start;
}

}  // namespace lcdvp::platform
