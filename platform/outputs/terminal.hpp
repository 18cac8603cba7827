#pragma once

#include <string>
#include <string_view>

namespace lcdvp::platform {

struct terminal {
  bool attached = false;  ///< A pipe or a file is not attached.
  bool colour = false;
  int columns = 80;
  int rows = 24;
};

/// Respects NO_COLOR and TERM=dumb.
terminal standard_output_terminal();

/// Escapes control characters other than LF and tab, and bytes that are not UTF-8. An LCD's
/// user-defined characters become circled numbers, since fonts have nothing for them.
std::string for_terminal(std::string_view text);

}  // namespace lcdvp::platform
