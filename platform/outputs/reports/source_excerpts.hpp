#pragma once

#include "platform/results/results.hpp"

namespace lcdvp::platform {

class source_excerpts {
 public:
  struct excerpt {
    int first_line = 0;
    std::vector<std::string> lines;
  };

  explicit source_excerpts(const session_result& result) : result_{result} {}

  /// The excerpt has no lines if the file is not to be found.
  excerpt round(const source_frame& frame);

 private:
  const std::string& text_of(const std::string& file);

  const session_result& result_;
  std::map<std::string, std::string> texts_;
};

}  // namespace lcdvp::platform
