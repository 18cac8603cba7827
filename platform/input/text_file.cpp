#include "platform/input/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include <fmt/format.h>
#include <boost/nowide/utf/convert.hpp>

#include "models/core/text/unicode.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    if (!detail::take_character(bytes)) return false;
  }
  return true;
}

std::string from_windows_1252(std::string_view bytes) {
  // Windows-1252 differs from Latin-1 only from 80 to 9F.
  constexpr std::u16string_view from_80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(from_80.size() == 0x20);
  std::string text;
  for (const unsigned char byte : bytes) {
    detail::append_character(text, byte >= 0x80 && byte < 0xA0 ? from_80[byte - 0x80] : byte);
  }
  return text;
}

// Each line is decoded alone, so that one pasted comment does not garble the UTF-8 of the others.
std::string from_bytes(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const auto line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
    text += is_utf8(line) ? std::string(line) : from_windows_1252(line);
    bytes.remove_prefix(line.size());
  }
  return text;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    // CR CR LF is CR LF that went through a second conversion.
    if (skip(text, "\r\r\n") || skip(text, "\r\n") || skip(text, "\r")) {
      plain += '\n';
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

std::string cannot_read(const std::filesystem::path& path, std::string_view kind) {
  return fmt::format("cannot read {} {}", kind, in_quotes(path.string()));
}

}  // namespace

// Without a mark, UTF-16 shows by the zero half of each ASCII character.
std::optional<byte_order> take_utf16_order(std::string_view& bytes) {
  if (skip(bytes, "\xFF\xFE")) return byte_order::little;
  if (skip(bytes, "\xFE\xFF")) return byte_order::big;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
  if (bytes.size() % 2 != 0 || std::max(zeros[0], zeros[1]) <= bytes.size() / 4) return {};
  return zeros[1] > zeros[0] ? byte_order::little : byte_order::big;
}

std::string from_utf16(std::string_view bytes, byte_order order) {
  if (bytes.size() % 2 != 0) throw input_error("it is UTF-16, but ends in half a character");
  const std::size_t high = order == byte_order::little ? 1 : 0;
  std::u16string units(bytes.size() / 2, 0);
  for (std::size_t at = 0; at < units.size(); ++at) {
    units[at] = static_cast<unsigned char>(bytes[2 * at + high]) << 8 |
                static_cast<unsigned char>(bytes[2 * at + 1 - high]);
  }
  return boost::nowide::utf::convert_string<char>(units.data(), units.data() + units.size());
}

std::vector<std::filesystem::path>& files_read() {
  static std::vector<std::filesystem::path> files;
  return files;
}

std::string read_file(const std::filesystem::path& path, std::string_view kind,
                      std::size_t size_limit) {
  files_read().push_back(path);
  const auto system_failure = [&] {
    const std::string cause = std::generic_category().message(errno);
    return input_error(fmt::format("{}: {}", cannot_read(path, kind), lower_case(cause)));
  };
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) throw system_failure();

  // A pipe has no size to ask for.
  std::string bytes;
  std::array<char, 16384> block{};
  while (const auto count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > size_limit) {
      throw input_error(fmt::format("{}: it is larger than the limit of {:.4g} MiB",
                                    cannot_read(path, kind),
                                    static_cast<double>(size_limit) / mebibyte));
    }
  }
  if (std::ferror(file.get()) != 0) throw system_failure();
  return bytes;
}

std::string decode_text(std::string_view bytes) {
  std::string text;
  if (const auto order = take_utf16_order(bytes)) {
    text = from_utf16(bytes, *order);
  } else {
    while (skip(bytes, "\uFEFF")) continue;
    text = from_bytes(bytes);
  }
  if (text.find('\0') != std::string::npos) throw input_error("it is a binary file, not text");
  constexpr char dos_end_of_file = 0x1A;
  if (!text.empty() && text.back() == dos_end_of_file) text.pop_back();
  return with_plain_line_ends(text);
}

std::string read_text_file(const std::filesystem::path& path, std::string_view kind,
                           std::size_t size_limit) {
  const std::string bytes = read_file(path, kind, size_limit);
  return with_location(cannot_read(path, kind), [&] { return decode_text(bytes); });
}

}  // namespace lcdvp::platform
