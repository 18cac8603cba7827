// The one place where the bytes of a user's file become text.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct UConverter;

namespace lcdvp::platform {

/// Makes UTF-8, with no byte-order mark, from UTF-8, UTF-16 or Windows-1252.
class text_decoder {
 public:
  /// `start` is the start of the file, which `append` must be given as well.
  explicit text_decoder(std::string_view start);

  bool is_utf16() const;
  /// Bytes that are not the last may end in the middle of a character.
  void append(std::string& text, std::string_view bytes, bool last);

 private:
  using converter = std::unique_ptr<UConverter, void (*)(UConverter*)>;
  static converter open(const char* encoding);
  void convert(std::string& text, std::string_view bytes, bool last);

  converter source_, target_ = open("UTF-8");
  std::string unread_;  ///< The start of a character that a block cut.
  bool started_ = false;
};

}  // namespace lcdvp::platform
