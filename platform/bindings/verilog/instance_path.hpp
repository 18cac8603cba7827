#pragma once

#include <string>

namespace lcdvp::hdl {

/// The module knows only the path of a function inside it. Verilator adds a scope above the design.
inline std::string instance_path(std::string function_path) {
  if (function_path.rfind("TOP.", 0) == 0) function_path.erase(0, 4);
  return function_path.substr(0, function_path.rfind('.'));
}

}  // namespace lcdvp::hdl
