#include "platform/hosts/capture/foreign_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

using namespace std::string_view_literals;

struct known_signature {
  std::string_view bytes;
  const char* what;
  const char* converter;  ///< A command that prints a capture that can be read, or null.
};

constexpr known_signature signatures[] = {
    // An FST file starts with a header block of 329 bytes, or with a block that wraps it in gzip.
    {"\0\0\0\0\0\0\0\x01\x49"sv, "an FST waveform, which GTKWave's tools convert", "fst2vcd"},
    {"\xFE\0\0\0"sv, "an FST waveform, which GTKWave's tools convert", "fst2vcd"},
    {"\xFD\x37\x7A\x58\x5A"sv, "compressed with xz", "xz -dc"},
    {"BZh"sv, "compressed with bzip2", "bzip2 -dc"},
    {"\x28\xB5\x2F\xFD"sv, "compressed with zstd", "zstd -dc"},
    {"GHDLwave"sv, "a GHW waveform; run GHDL with --vcd=FILE instead", nullptr},
    {"<SALEAE>"sv, "one channel of a binary export from Saleae Logic; export a CSV instead",
     nullptr}};

std::string piped_from(const std::string& command) {
  return fmt::format("; try: {} | lcdvp replay -", command);
}

}  // namespace

std::optional<std::string> foreign_file(std::string_view signature, const std::string& name) {
  for (const auto& [bytes, what, converter] : signatures) {
    if (signature.substr(0, bytes.size()) != bytes) continue;
    if (converter == nullptr) return fmt::format("it is {}", what);
    return fmt::format("it is {}{}", what,
                       piped_from(fmt::format("{} {}", converter, in_quotes(name))));
  }
  return std::nullopt;
}

std::string foreign_archive(const std::vector<std::string>& entries, const std::string& name) {
  const auto has = [&](const char* entry) {
    return std::find(entries.begin(), entries.end(), entry) != entries.end();
  };
  if (has("meta.json")) {
    return "it is a Saleae Logic 2 session (.sal); open it in Logic, and save a CSV with "
           "File > Export Raw Data";
  }
  if (has("header")) {
    return "it is a DSView session (.dsl); open it in DSView, and save a VCD or a CSV with "
           "File > Export";
  }
  if (has("xl/workbook.xml") || has("content.xml")) return "it is a spreadsheet; save it as a CSV";
  for (const std::string& entry : entries) {
    const std::string kind = lower_case(std::filesystem::path{entry}.extension().string());
    if (kind != ".csv" && kind != ".vcd") continue;
    return "it is a ZIP file with a capture in it" +
           piped_from(fmt::format("unzip -p {} {}", in_quotes(name), in_quotes(entry)));
  }
  return "it is a ZIP file, but not a sigrok session; export a CSV or a VCD";
}

}  // namespace lcdvp::platform
