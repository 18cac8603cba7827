// The program's commands. Each throws input_error or std::invalid_argument for unusable input.
#pragma once

#include "platform/cli/arguments.hpp"

namespace lcdvp::platform {

/// The commands that simulate return whether the run passed.
bool play_script(const arguments& given);
bool run_firmware(const arguments& given);
bool replay_capture(const arguments& given);
bool run_demo(const arguments& given);

struct coverage_verdict {
  std::string text;
  bool passed = true;
};
coverage_verdict merge_coverage(const arguments& given);

/// The commands that list return the text to print.
std::string boards_listing(const arguments& given);
std::string rules_listing(const arguments& given);
std::string simulator_flags(const arguments& given);

}  // namespace lcdvp::platform
