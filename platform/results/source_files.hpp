// The places in an origin, and which of them are the user's own.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <lcdvp/violation.hpp>

namespace lcdvp::platform {

/// Like "main.c:42 (setup)".
std::string frame_text(const source_frame& frame);

/// The origin's place and then its callers. A recursion appears once.
std::vector<source_frame> frames_of(const origin& from);
/// `frames` are innermost first.
origin origin_of(std::vector<source_frame> frames);

struct source_files {
  /// From a file's name in an origin to its path when it was compiled.
  std::map<std::string, std::filesystem::path> paths;
  std::set<std::string> scripts;  ///< Origins name a bus script or a scenario by its whole path.
  /// Gives a line of the bus script that is played, without its comment. May be empty.
  std::function<std::string(int line)> statement_at;
  std::string capture;  ///< The name of the capture that is replayed, if one is.

  bool is_library(const source_frame& frame) const;
  /// Returns the place of the innermost frame that is in no library, or else 0.
  std::size_t own_frame(const std::vector<source_frame>& frames) const;
};

}  // namespace lcdvp::platform
