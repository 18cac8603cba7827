// The files that a simulation writes. Both functions throw std::runtime_error.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::hdl {

struct file_kind {
  std::string_view ending;
  std::string_view first_bytes;
};

inline constexpr file_kind json_kind{".json", "{"};
inline constexpr file_kind junit_kind{".xml", "<?xml"};
inline constexpr file_kind html_kind{".html", "<!DOCTYPE html>"};
inline constexpr file_kind png_kind{".png", "\x89PNG"};

struct named_bytes {
  std::string name;
  std::string_view bytes;
  file_kind kind;
};

/// A simulator does not say which files it has read, so only one of that `kind` may be replaced.
void check_destination(const std::string& name, file_kind kind);
/// Replaces all of them, or none.
void write_files(const std::vector<named_bytes>& files);

}  // namespace lcdvp::hdl
