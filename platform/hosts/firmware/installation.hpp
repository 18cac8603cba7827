// The files that come with the program. All are found from the executable's own place, so that a
// build tree and an install work alike, wherever they are put.
#pragma once

#include <filesystem>
#include <string>

namespace lcdvp::platform {

/// The folder that holds bin, lib and share.
std::filesystem::path installation_prefix();

/// Loads lib/lcdvp/NAME.so for good. Throws input_error, naming the Debian `package` to build with.
const void* load_plugin(const std::string& name, const std::string& package, const char* entry);

template <class Plugin>
const Plugin& load_plugin(const std::string& name, const std::string& package) {
  return *static_cast<const Plugin*>(load_plugin(name, package, Plugin::entry_name));
}

std::filesystem::path demo_folder();

}  // namespace lcdvp::platform
