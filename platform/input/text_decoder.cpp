#include "platform/input/text_decoder.hpp"

#include <unicode/ucnv.h>
#include <unicode/ucnv_cb.h>
#include <unicode/ucsdet.h>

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
const char* encoding_of(std::string_view start) {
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
  return "UTF-8";
}

// Going by each byte serves a file with a line pasted in, and a stream whose first µ comes late.
void read_as_windows_1252(const void* windows_1252, UConverterToUnicodeArgs* output,
                          const char* bytes, int count, UConverterCallbackReason reason,
                          UErrorCode* status) {
  if (reason > UCNV_IRREGULAR) return;
  *status = U_ZERO_ERROR;
  std::array<UChar, U8_MAX_LENGTH> units{};
  count = ucnv_toUChars(static_cast<UConverter*>(const_cast<void*>(windows_1252)), units.data(),
                        units.size(), bytes, count, status);
  ucnv_cbToUWriteUChars(output, units.data(), count, 0, status);
}

}  // namespace

text_decoder::converter text_decoder::open(const char* encoding) {
  UErrorCode status = U_ZERO_ERROR;
  converter opened{ucnv_open(encoding, &status), ucnv_close};
  if (!opened) throw std::runtime_error{std::string{"ICU cannot convert "} + encoding};
  return opened;
}

text_decoder::text_decoder(std::string_view start) : source_{open(encoding_of(start))} {
  if (is_utf16()) return;
  UErrorCode status = U_ZERO_ERROR;
  ucnv_setToUCallBack(source_.get(), read_as_windows_1252, windows_1252_.get(), nullptr, nullptr,
                      &status);
}

bool text_decoder::is_utf16() const { return ucnv_getMinCharSize(source_.get()) == 2; }

void text_decoder::append(std::string& text, std::string_view bytes, bool last) {
  // Converting plain ASCII would make a replay a tenth slower.
  const bool is_ascii = (std::accumulate(bytes.begin(), bytes.end(), 0, std::bit_or{}) & 0x80) == 0;
  UErrorCode status = U_ZERO_ERROR;
  if (is_ascii && started_ && !is_utf16() && ucnv_toUCountPending(source_.get(), &status) == 0) {
    text += bytes;
    return;
  }
  std::array<char, 16384> block{};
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
