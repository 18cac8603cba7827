// Draws a glass with characters.
#pragma once

#include <string>

#include <lcdvp/picture.hpp>

#include "platform/output/terminal.hpp"

namespace lcdvp::platform {

/// Half blocks on a terminal, braille if those are too wide for it, and ASCII elsewhere.
std::string glass_view(const glass& sheet, const exposure& seen, const terminal& screen);

}  // namespace lcdvp::platform
