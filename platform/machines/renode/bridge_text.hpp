#pragma once

#include <string_view>

namespace lcdvp::platform::renode {

/// `path` is from the platform's folder.
std::string_view bridge_text(std::string_view path);

}  // namespace lcdvp::platform::renode
