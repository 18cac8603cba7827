// The lines of a text file of any size, with any line ends, and perhaps in gzip.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "platform/hosts/capture/capture_source.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text_decoder.hpp"

struct gzFile_s;

namespace lcdvp::platform {

class line_reader {
 public:
  explicit line_reader(capture_source source);

  const capture_source& source() const { return source_; }
  bool is_gzipped() const;
  /// The first few bytes, unpacked but not decoded.
  std::string_view signature() const { return signature_; }
  /// The start of what is still to be read.
  std::string_view peek() const { return std::string_view{text_}.substr(at_); }
  /// The line is UTF-8, and lasts until the next call.
  std::optional<std::string_view> next();
  /// A file is cut off if its last line has no line end.
  bool cut_off() const { return cut_off_; }
  std::uint64_t line_number() const { return line_; }
  double progress() const;

  /// "file:line: ", for the line that was read last.
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const;
  /// Puts the last line's place before the message of any input_error.
  template <class Action>
  auto locate_errors(Action action) const try {
    return action();
  } catch (const input_error& error) {
    fail(error.what());
  }

 private:
  bool fill();

  capture_source source_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::string signature_;
  std::uintmax_t size_ = 0;
  std::uintmax_t taken_ = 0;
  std::optional<text_decoder> decoder_;
  std::string text_;
  std::size_t at_ = 0;
  std::uint64_t line_ = 0;
  bool after_cr_ = false;
  bool cut_off_ = false;
};

}  // namespace lcdvp::platform
