// A user's file, read whole. `kind` names it in errors, as "script" or "firmware".
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace lcdvp::platform {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// Throws input_error if the file is missing, a directory, unreadable or above the limit.
std::string read_file(const std::filesystem::path& path, std::string_view kind,
                      std::size_t size_limit);

/// Gives UTF-8 with LF line ends. Throws input_error if the bytes are not text.
std::string decode_text(std::string_view bytes);

std::string read_text_file(const std::filesystem::path& path, std::string_view kind,
                           std::size_t size_limit);

}  // namespace lcdvp::platform
