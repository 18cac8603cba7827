// The places in an origin, and which of them are the user's own.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <lcdvp/violation.hpp>

namespace lcdvp::platform {

struct source_frame {
  std::string where;  ///< Like "main.c:42", "setup+0x1a" or "0x01f4".
  std::string function;

  /// The file is empty, and the line 0, unless the place is a line.
  std::string file() const;
  int line() const;
  friend bool operator==(const source_frame& a, const source_frame& b) {
    return a.where == b.where;
  }
};

/// Like "main.c:42 (setup)".
std::string frame_text(const source_frame& frame);

/// The origin's place and then its callers. A recursion appears once.
std::vector<source_frame> frames_of(const origin& from);

origin origin_of(const std::vector<source_frame>& frames);

struct source_files {
  /// From a file's name in an origin to its path when it was compiled.
  std::map<std::string, std::filesystem::path> paths;
  std::set<std::string> scripts;  ///< Origins name a bus script or a scenario by its whole path.

  bool is_library(const source_frame& frame) const;
  /// Returns the place of the innermost frame that is in no library, or else 0.
  std::size_t own_frame(const std::vector<source_frame>& frames) const;
};

}  // namespace lcdvp::platform
