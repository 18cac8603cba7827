#pragma once

#include <string_view>

namespace lcdvp::platform {

/// `path` is from the platform's folder.
std::string_view page_text(std::string_view path);

}  // namespace lcdvp::platform
