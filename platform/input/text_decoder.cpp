#include "platform/input/text_decoder.hpp"

#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

// ICU's detector is asked only about UTF-16. Among the other encodings it goes by the language, and
// so takes English with one µ in UTF-8 for Latin-1.
const char* encoding_unless_utf8(std::string_view start) {
  constexpr std::size_t enough_bytes = 32;
  constexpr int any_bytes = 10;  // The confidence in UTF-16 that nothing speaks for.
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector{ucsdet_open(&status)};
  ucsdet_setText(detector.getAlias(), start.data(), std::min(start.size(), enough_bytes), &status);
  int count = 0;
  const UCharsetMatch** const matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  for (int at = 0; at < count && ucsdet_getConfidence(matches[at], &status) > any_bytes; ++at) {
    const std::string_view name = ucsdet_getName(matches[at], &status);
    if (name == "UTF-16LE") return "UTF-16LE";
    if (name == "UTF-16BE") return "UTF-16BE";
  }
  return "windows-1252";
}

bool is_utf8(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  u_strFromUTF8(nullptr, 0, nullptr, bytes.data(), bytes.size(), &status);
  return status != U_INVALID_CHAR_FOUND;
}

}  // namespace

text_decoder::converter text_decoder::open(const char* encoding) {
  UErrorCode status = U_ZERO_ERROR;
  converter opened{ucnv_open(encoding, &status), ucnv_close};
  if (!opened) throw std::runtime_error{std::string{"ICU cannot convert "} + encoding};
  return opened;
}

text_decoder::text_decoder(std::string_view start) : source_{open(encoding_unless_utf8(start))} {}

bool text_decoder::is_utf16() const { return ucnv_getMinCharSize(source_.get()) == 2; }

void text_decoder::append(std::string& text, std::string_view bytes, bool last) {
  if (is_utf16()) return convert(text, bytes, last);
  if (!std::exchange(started_, true)) {
    while (skip(bytes, "\uFEFF")) continue;
  }
  unread_ += bytes;
  auto whole = static_cast<std::ptrdiff_t>(unread_.size());  // ICU's macro needs a signed length.
  if (!last) U8_TRUNCATE_IF_INCOMPLETE(unread_.data(), 0, whole);
  // Looking at each line of plain ASCII would make a replay a tenth slower.
  const bool is_ascii =
      (std::accumulate(unread_.begin(), unread_.end(), 0, std::bit_or{}) & 0x80) == 0;
  // Each line stands alone, so that one pasted comment does not garble the UTF-8 of the others.
  for (std::string_view rest(unread_.data(), whole); !rest.empty();) {
    const auto line =
        is_ascii ? rest : rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
    if (is_ascii || is_utf8(line))
      text += line;
    else
      convert(text, line, /*last=*/true);
    rest.remove_prefix(line.size());
  }
  unread_.erase(0, whole);
}

void text_decoder::convert(std::string& text, std::string_view bytes, bool last) {
  UErrorCode status = U_ZERO_ERROR;
  std::array<char, 1024> block{};
  std::array<UChar, 1024> pivot{};
  UChar *pivot_read = pivot.data(), *pivot_written = pivot.data();
  const char* next = bytes.data();
  do {
    status = U_ZERO_ERROR;
    char* end = block.data();
    ucnv_convertEx(target_.get(), source_.get(), &end, end + block.size(), &next,
                   bytes.data() + bytes.size(), pivot.data(), &pivot_read, &pivot_written,
                   pivot.data() + pivot.size(), /*reset=*/false, /*flush=*/last, &status);
    std::string_view decoded(block.data(), end - block.data());
    if (!std::exchange(started_, true)) {
      while (skip(decoded, "\uFEFF")) continue;
    }
    text += decoded;
  } while (status == U_BUFFER_OVERFLOW_ERROR);
}

}  // namespace lcdvp::platform
