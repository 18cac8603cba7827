#pragma once

#include "platform/results/results.hpp"

namespace lcdvp::platform {

/// Leaves about `bytes` of a longer UTF-8 text: its start, an ellipsis and its end.
std::string shortened(std::string_view text, std::size_t bytes);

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
