// The firmware that comes with the program. See docs/guides/demos.md.
#pragma once

#include <string>

#include "platform/cli/arguments.hpp"

namespace lcdvp::platform {

struct demo_choice {
  std::string name;
  /// The `run` command that the demo stands for. The user's options override the demo's own.
  arguments run;
};

/// Picks the demo that is named, or else the first, in the build that suits `--mcu`. Throws
/// input_error, naming the cause, if there is no such demo or it was not built.
demo_choice choose_demo(const arguments& given);

/// A line for each demo that was built.
std::string demo_listing();

}  // namespace lcdvp::platform
