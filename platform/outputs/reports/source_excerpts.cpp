#include "platform/outputs/reports/source_excerpts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "platform/input/input_error.hpp"
#include "platform/input/statement_parser.hpp"

namespace lcdvp::platform {
namespace {

constexpr int lines_each_side = 3;
constexpr std::size_t longest_line = 160;

// Firmware names these files, and a page is passed on, so it must not quote just any file.
bool is_source(const std::filesystem::path& path) {
  constexpr std::string_view endings[] = {".c",   ".cc",  ".cpp", ".cxx", ".h", ".hh",
                                          ".hpp", ".ino", ".pde", ".s",   ".rs"};
  std::error_code ignored;
  const std::filesystem::path real = canonical(path, ignored);
  return std::count(std::begin(endings), std::end(endings),
                    lower_case(real.extension().string())) != 0 &&
         is_regular_file(real, ignored);
}

}  // namespace

std::string shortened(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return std::string{text};
  const auto start_of_character = [&](std::size_t place) {
    while (place > 0 && place < text.size() && (text[place] & 0xC0) == 0x80) --place;
    return place;
  };
  return fmt::format("{}…{}", text.substr(0, start_of_character(bytes - bytes / 4)),
                     text.substr(start_of_character(text.size() - bytes / 4)));
}

const std::string& source_excerpts::text_of(const std::string& file) {
  const auto [known, added] = texts_.try_emplace(file);
  if (!added) return known->second;
  const auto compiled = result_.sources.paths.find(file);
  std::error_code ignored;
  const bool is_script =
      result_.sources.scripts.count(file) != 0 && std::filesystem::is_regular_file(file, ignored);
  if (!is_script && (compiled == result_.sources.paths.end() || !is_source(compiled->second)))
    return known->second;
  try {
    known->second =
        read_text_file(is_script ? file : compiled->second.string(), "source", largest_script);
  } catch (const input_error&) {
    known->second.clear();
  }
  return known->second;
}

source_excerpts::excerpt source_excerpts::round(const source_frame& frame) {
  excerpt found{std::max(1, frame.line() - lines_each_side), {}};
  if (frame.line() == 0) return found;
  std::string_view rest = text_of(frame.file());
  for (int number = 1; !rest.empty() && number <= frame.line() + lines_each_side; ++number) {
    const std::string_view line = take_line(rest);
    if (number >= found.first_line) found.lines.push_back(shortened(line, longest_line));
  }
  return found;
}

}  // namespace lcdvp::platform
