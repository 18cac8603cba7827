#pragma once

#include <cstdio>
#include <string>

#include "platform/outputs/terminal.hpp"

namespace lcdvp::platform {

class console_echo {
 public:
  void put(char byte) {
    if (byte != '\n' && byte != '\r') line_ += byte;
    if (byte == '\n' || line_.size() >= longest_line) end_line();
  }
  void finish() {
    if (!line_.empty()) end_line();
  }

 private:
  static constexpr std::size_t longest_line = 4096;

  void end_line() {
    std::puts(for_terminal(line_).c_str());
    line_.clear();
  }

  std::string line_;
};

}  // namespace lcdvp::platform
