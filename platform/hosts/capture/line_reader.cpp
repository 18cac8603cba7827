#include "platform/hosts/capture/line_reader.hpp"

#include <zlib.h>

#include <cstring>
#include <system_error>
#include <utility>

#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t block_size = 1 << 16;
constexpr std::size_t longest_line = 16 * mebibyte;

}  // namespace

// zlib passes a file that is not compressed through as it is.
line_reader::line_reader(capture_source source)
    : source_{std::move(source)}, file_{gzopen(source_.path().c_str(), "rb"), gzclose} {
  std::error_code error;
  size_ = std::filesystem::file_size(source_.path(), error);
  if (error || !file_) fail("the file cannot be read");
  fill();
}

bool line_reader::is_gzipped() const { return gzdirect(file_.get()) == 0; }

double line_reader::progress() const {
  return size_ == 0 ? 1 : static_cast<double>(gzoffset(file_.get())) / size_;
}

bool line_reader::fill() {
  std::string block(block_size, '\0');
  const int count = gzread(file_.get(), block.data(), block_size);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_BUF_ERROR)
    fail("the gzip file is cut short; for what it holds, try: zcat FILE | lcdvp replay -");
  if (count < 0) fail(status == Z_ERRNO ? "the file cannot be read" : "the gzip file is damaged");
  const std::string_view bytes{block.data(), static_cast<std::size_t>(count)};
  taken_ += bytes.size();
  if (taken_ > source_.limit() && is_gzipped())
    fail("a gzip file is limited to " + source_.limit_text() + " unpacked; run gunzip on it first");
  if (!decoder_) {
    signature_ = bytes.substr(0, 16);
    decoder_.emplace(bytes);
  }
  text_.erase(0, std::exchange(at_, 0));
  decoder_->append(text_, bytes, /*last=*/bytes.empty());
  return !bytes.empty();
}

std::optional<std::string_view> line_reader::next() {
  for (std::size_t length = 0;;) {
    length += std::strcspn(&text_[at_ + length], "\r\n");
    if (at_ + length < text_.size()) {
      const char end = text_[at_ + length];
      if (end == '\0') {
        ++length;
        continue;
      }
      const bool second_half = std::exchange(after_cr_, end == '\r') && length == 0 && end == '\n';
      at_ += length + 1;
      if (second_half) continue;
      ++line_;
      return std::string_view{text_}.substr(at_ - length - 1, length);
    }
    if (length > longest_line) fail("the next line is longer than the limit of 16 MiB");
    if (fill()) continue;
    // DOS ended files with a Ctrl-Z.
    if (text_.empty() || text_ == "\x1A") return std::nullopt;
    ++line_;
    cut_off_ = true;
    at_ = text_.size();
    return text_;
  }
}

std::string line_reader::place() const {
  return source_.name() + (line_ == 0 ? "" : ':' + std::to_string(line_)) + ": ";
}

void line_reader::fail(const std::string& cause) const { throw input_error{place() + cause}; }

}  // namespace lcdvp::platform
