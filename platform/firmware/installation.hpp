// What comes with the program. All of it is found from the executable's own place, so that a build
// tree and an install work alike, wherever they are put.
#pragma once

#include <string>

#include "platform/plugins/cpu.hpp"

namespace lcdvp::platform {

/// Loads lib/lcdvp/NAME.so for good. Throws input_error, naming the Debian `package` to build with.
const cpu_plugin& load_plugin(const std::string& name, const std::string& package);

}  // namespace lcdvp::platform
