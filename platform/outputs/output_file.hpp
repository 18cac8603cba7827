// Output files that are written whole or not at all.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <string>

namespace lcdvp::platform {

/// Removes the files of all outputs that are not yet committed. A signal handler may call it.
void remove_temporary_files();

/// Close every output before committing any, so that one that fails spoils no other. All members
/// throw input_error, naming the file and the cause.
class output_file {
 public:
  /// Refuses a source file, or one that cannot be written, without touching it. "-" is standard
  /// output.
  explicit output_file(std::string name);
  ~output_file();
  output_file(const output_file&) = delete;
  output_file& operator=(const output_file&) = delete;

  const std::string& name() const { return name_; }
  bool is_standard_output() const { return kind_ == kind::standard_output; }
  /// Whether committing would replace `other`, by whatever name or link it is reached.
  bool replaces(const std::filesystem::path& other) const;

  /// Writes to a temporary file, or straight to a device or pipe, which cannot be replaced. Leaves
  /// any error for `close` to throw, since callers may be C libraries or SystemC methods.
  void append(std::string_view bytes);
  void close();
  /// Returns whether it wrote a regular file. One that nothing was appended to stays as it is.
  bool commit();

  /// Called by the `append` that fails. May be empty.
  std::function<void()> on_failure;

 private:
  enum class kind { regular, stream, standard_output };

  [[noreturn]] void refuse(int error_number) const;
  int open_temporary();
  void discard_temporary();

  std::string name_;
  kind kind_ = kind::regular;
  std::filesystem::path target_;  ///< Links in the path are followed, so that they stay links.
  std::string temporary_;
  std::FILE* stream_ = nullptr;
  int error_ = 0;
};

/// Writes and commits an output that stands alone.
void save_file(std::string_view bytes, const std::filesystem::path& file);

}  // namespace lcdvp::platform
