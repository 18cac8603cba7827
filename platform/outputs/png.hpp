#pragma once

#include <string>
#include <string_view>

#include <lcdvp/picture.hpp>

namespace lcdvp::platform {

std::string encode_png(const picture& image);
/// Throws std::invalid_argument unless the bytes are a PNG file of a usual size.
picture decode_png(std::string_view bytes);

}  // namespace lcdvp::platform
