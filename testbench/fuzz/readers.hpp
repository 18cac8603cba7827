// The fuzz targets: each of the project's readers, and what takes its result.
#pragma once

#include <string>
#include <string_view>

namespace lcdvp::fuzz {

/// Gives the bytes to the reader of that name: script, board, vcd, csv, sigrok, eprom, elf or
/// state. Returns why it refused them, or nothing if it did not. Any exception is a fault in the
/// reader.
std::string feed(std::string_view reader, std::string_view bytes);

}  // namespace lcdvp::fuzz
