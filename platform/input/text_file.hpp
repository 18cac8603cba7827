// These functions read a user's file whole. `kind` names it in errors, as "script" or "firmware".
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// This function throws input_error if the file is missing, a directory, unreadable or above the
/// limit.
std::string read_file(const std::filesystem::path& path, std::string_view kind,
                      std::size_t size_limit);

enum class byte_order { little, big };

/// The result is empty unless the bytes are UTF-16. Their byte-order mark is removed.
std::optional<byte_order> take_utf16_order(std::string_view& bytes);
std::string from_utf16(std::string_view bytes, byte_order order);

/// This function makes UTF-8 with LF line ends from UTF-8, UTF-16 or Windows-1252 with any line
/// ends. A byte-order mark is dropped. The function throws input_error if the bytes are not text.
std::string decode_text(std::string_view bytes);

/// This function calls `read_file` and then `decode_text`.
std::string read_text_file(const std::filesystem::path& path, std::string_view kind,
                           std::size_t size_limit);

}  // namespace lcdvp::platform
