#pragma once

#include <string>

#include <lcdvp/picture.hpp>

#include "platform/outputs/terminal.hpp"

namespace lcdvp::platform {

/// Uses half blocks on a terminal, braille if those are too wide for it, and ASCII elsewhere. With
/// `fit_rows`, also uses braille if they are too tall.
std::string glass_view(const glass& lcd_glass, const exposure& seen, const terminal& screen,
                       bool fit_rows = false);

}  // namespace lcdvp::platform
