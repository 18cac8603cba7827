#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

namespace lcdvp::platform {

/// The most that a pipe may give, or a gzip file unpack to.
inline constexpr std::uint64_t most_streamed_bytes = std::uint64_t{4} << 30;

class capture_source {
 public:
  /// The path "-" is standard input. A pipe is read to its end now, into a file that has no name
  /// and goes with the last copy of the source. Throws input_error.
  explicit capture_source(const std::filesystem::path& given,
                          std::uint64_t limit = most_streamed_bytes);

  /// For messages.
  const std::string& name() const { return name_; }
  /// Always a regular file.
  const std::filesystem::path& path() const { return path_; }
  std::uint64_t limit() const { return limit_; }
  std::string limit_text() const;

 private:
  void keep_all_of(std::FILE* pipe);
  [[noreturn]] void fail(const std::string& cause) const;

  std::string name_;
  std::filesystem::path path_;
  std::uint64_t limit_;
  std::shared_ptr<std::FILE> kept_;
};

}  // namespace lcdvp::platform
