#include "platform/input/text_file.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/format.h>
#include <boost/algorithm/string/replace.hpp>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_decoder.hpp"

namespace lcdvp::platform {
namespace {

std::string cannot_read(const std::filesystem::path& path, std::string_view kind) {
  return fmt::format("cannot read {} {}", kind, in_quotes(path.string()));
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::string_view kind,
                      std::size_t size_limit) {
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
  text_decoder decoder{bytes};
  decoder.append(text, bytes, /*last=*/true);
  if (text.find('\0') != std::string::npos) throw input_error("it is a binary file, not text");
  if (decoder.is_utf16() && bytes.size() % 2 != 0)
    throw input_error("it is UTF-16, but ends in half a character");
  constexpr char dos_end_of_file = 0x1A;
  if (!text.empty() && text.back() == dos_end_of_file) text.pop_back();
  // CR CR LF is CR LF that went through a second conversion.
  for (const char* line_end : {"\r\r\n", "\r\n", "\r"}) boost::replace_all(text, line_end, "\n");
  return text;
}

std::string read_text_file(const std::filesystem::path& path, std::string_view kind,
                           std::size_t size_limit) {
  const std::string bytes = read_file(path, kind, size_limit);
  return with_location(cannot_read(path, kind), [&] { return decode_text(bytes); });
}

}  // namespace lcdvp::platform
