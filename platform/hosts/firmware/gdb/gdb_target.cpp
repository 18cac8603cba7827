#include "platform/hosts/firmware/gdb/gdb_target.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "platform/hosts/firmware/gdb/gdb_packets.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr const char* done = "OK";
constexpr const char* malformed = "E16";  // EINVAL
constexpr const char* no_memory = "E0e";  // EFAULT
constexpr std::size_t most_breakpoints = 4096, most_watchpoints = 16, longest_watch = 256;

// Empty unless `text` is just `count` hex numbers with commas between them.
std::vector<std::uint32_t> numbers(std::string_view text, std::size_t count) {
  std::vector<std::uint32_t> all;
  for (const std::string_view each : split(text, ',')) {
    const auto value = hex_value(each);
    if (!value) return {};
    all.push_back(*value);
  }
  return all.size() == count ? all : std::vector<std::uint32_t>{};
}

}  // namespace

std::string gdb_target::answer(std::string_view packet) {
  if (packet == "g") {
    std::string all;
    for (std::size_t number = 0; number < layout_.registers.size(); ++number)
      all += register_text(number);
    return all;
  }
  if (skip(packet, "p")) {
    const auto number = hex_value(packet);
    return number && *number < layout_.registers.size() ? register_text(*number) : malformed;
  }
  if (skip(packet, "m")) {
    const auto span = numbers(packet, 2);
    if (span.empty()) return malformed;
    const std::string bytes =
        bytes_at(span[0], std::min<std::uint32_t>(span[1], longest_gdb_packet / 2));
    return bytes.empty() ? no_memory : in_hex(bytes);
  }
  if (skip(packet, "G")) return set_registers(packet);
  if (skip(packet, "P")) return set_one_register(packet);
  if (skip(packet, "M")) return write_memory(packet, /*binary=*/false);
  if (skip(packet, "X")) return write_memory(packet, /*binary=*/true);
  if (skip(packet, "Z")) return change_stop(/*add=*/true, packet);
  if (skip(packet, "z")) return change_stop(/*add=*/false, packet);
  if (skip(packet, "qXfer:features:read:")) return description(packet);
  if (skip(packet, "qSupported")) {
    return fmt::format("PacketSize={:x}{}", longest_gdb_packet,
                       layout_.architecture.empty() ? "" : ";qXfer:features:read+");
  }
  if (skip(packet, "qAttached")) return "1";
  return skip(packet, "H") || skip(packet, "T") ? done : "";
}

std::string gdb_target::register_text(std::size_t number) const {
  const std::uint32_t value = number == layout_.program_counter && shown_counter
                                  ? *shown_counter
                                  : cpu_.read_register(number);
  std::string bytes;
  for (unsigned at = 0; at < layout_.registers[number].bytes; ++at)
    bytes += static_cast<char>(value >> 8 * at);
  return in_hex(bytes);
}

void gdb_target::set_register(std::size_t number, std::string_view bytes) {
  if (in_hex(bytes) == register_text(number)) return;
  std::uint32_t value = 0;
  for (std::size_t at = bytes.size(); at-- > 0;)
    value = value << 8 | static_cast<unsigned char>(bytes[at]);
  if (number == layout_.program_counter) shown_counter.reset();
  cpu_.write_register(number, value);
}

std::string gdb_target::set_registers(std::string_view digits) {
  const auto bytes = from_hex(digits);
  std::size_t size = 0;
  for (const auto& each : layout_.registers) size += each.bytes;
  if (!bytes || bytes->size() != size) return malformed;
  for (std::size_t number = 0, at = 0; at < size; at += layout_.registers[number++].bytes) {
    set_register(number, bytes->substr(at, layout_.registers[number].bytes));
  }
  return done;
}

std::string gdb_target::set_one_register(std::string_view request) {
  const auto parts = split(request, '=');
  if (parts.size() != 2) return malformed;
  const auto number = hex_value(parts[0]);
  const auto bytes = from_hex(parts[1]);
  if (!number || *number >= layout_.registers.size() || !bytes ||
      bytes->size() != layout_.registers[*number].bytes) {
    return malformed;
  }
  set_register(*number, *bytes);
  return done;
}

std::string gdb_target::bytes_at(std::uint32_t address, std::uint32_t count) {
  std::string bytes;
  while (bytes.size() < count) {
    const auto next = cpu_.read_byte(address++);
    if (!next) break;
    bytes += static_cast<char>(*next);
  }
  return bytes;
}

std::string gdb_target::write_memory(std::string_view request, bool binary) {
  const std::size_t colon = request.find(':');
  if (colon == std::string_view::npos) return malformed;
  const auto span = numbers(request.substr(0, colon), 2);
  const std::string_view content = request.substr(colon + 1);
  const auto bytes = binary ? std::string{content} : from_hex(content);
  if (span.empty() || !bytes || bytes->size() != span[1]) return malformed;
  if (bytes_at(span[0], span[1]).size() != span[1]) return no_memory;
  for (std::uint32_t at = 0; at < span[1]; ++at) cpu_.write_byte(span[0] + at, (*bytes)[at]);
  take_changed_watchpoint();
  return done;
}

// The kinds are 0 and 1 for breakpoints, and 2 for a watch on writes.
std::string gdb_target::change_stop(bool add, std::string_view request) {
  const auto fields = numbers(request, 3);
  if (fields.empty()) return malformed;
  const std::uint32_t kind = fields[0], address = fields[1], length = fields[2];
  if (kind > 2) return "";
  if (!add) {
    kind == 2 ? watched_.erase({address, length}) : breakpoints_.erase(address);
  } else if (kind == 2) {
    if (watched_.size() >= most_watchpoints || length > longest_watch) return malformed;
    watched_[{address, length}] = bytes_at(address, length);
  } else {
    if (breakpoints_.size() >= most_breakpoints) return malformed;
    breakpoints_.insert(address);
  }
  return done;
}

std::optional<std::uint32_t> gdb_target::take_changed_watchpoint() {
  std::optional<std::uint32_t> changed;
  for (auto& [span, bytes] : watched_) {
    const std::string present = bytes_at(span.first, span.second);
    if (std::exchange(bytes, present) != present) changed = span.first;
  }
  return changed;
}

std::string gdb_target::description(std::string_view request) const {
  const auto span =
      skip(request, "target.xml:") ? numbers(request, 2) : std::vector<std::uint32_t>{};
  if (span.empty() || layout_.architecture.empty()) return malformed;
  std::string xml = fmt::format(
      R"(<?xml version="1.0"?><target><architecture>{}</architecture><osabi>none</osabi><feature name="{}">)",
      layout_.architecture, layout_.feature);
  for (const auto& [name, bytes] : layout_.registers) {
    xml += fmt::format(R"(<reg name="{}" bitsize="{}"{}/>)", name, 8 * bytes,
                       name == "pc"   ? R"( type="code_ptr")"
                       : name == "sp" ? R"( type="data_ptr")"
                                      : "");
  }
  xml += "</feature></target>";
  const std::string part = xml.substr(std::min<std::size_t>(span[0], xml.size()), span[1]);
  return (span[0] + part.size() < xml.size() ? "m" : "l") + part;
}

}  // namespace lcdvp::platform
