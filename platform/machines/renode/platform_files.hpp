#pragma once

#include <filesystem>
#include <set>

#include "platform/machines/renode/work_folder.hpp"

namespace lcdvp::platform::renode {

/// The platforms that one uses, at any depth, and the scripts and other files that they name.
std::set<std::filesystem::path> files_named_by(const std::filesystem::path& platform,
                                               const installation& renode);

}  // namespace lcdvp::platform::renode
