// Files that people take for captures and that are not read, each with the way to convert it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

/// `signature` is the first bytes of the file `name`. Empty if they say nothing.
std::optional<std::string> foreign_file(std::string_view signature, const std::string& name);
/// Describes a ZIP file that is no sigrok session, from the names of its entries.
std::string foreign_archive(const std::vector<std::string>& entries, const std::string& name);

}  // namespace lcdvp::platform
