#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

/// Returns the EPROM's bytes. Intel HEX is known by its content. Its image is the smallest power of
/// two that holds its records, and is FF, as erased, where they say nothing.
std::vector<std::uint8_t> parse_eprom_image(std::string_view bytes, const std::string& file_name);

std::vector<std::uint8_t> load_eprom_image(const std::filesystem::path& path);

}  // namespace lcdvp::platform
