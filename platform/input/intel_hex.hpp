#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

/// Returns a file's text if that is Intel HEX, in any encoding.
std::optional<std::string> as_intel_hex(std::string_view bytes);

using hex_store = std::function<void(std::uint64_t address, const std::vector<std::uint8_t>&)>;

/// Gives `store` the bytes of each data record, and returns the start address if there is one.
/// Throws input_error, as "file:line: cause", and so may `store`.
std::optional<std::uint32_t> read_intel_hex(std::string_view text, const std::string& file_name,
                                            const hex_store& store);

}  // namespace lcdvp::platform
