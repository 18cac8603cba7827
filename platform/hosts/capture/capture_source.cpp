#include "platform/hosts/capture/capture_source.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

namespace fs = std::filesystem;

std::string last_system_error() { return lower_case(std::generic_category().message(errno)); }

/// Null if the file could not be opened.
std::shared_ptr<std::FILE> owned(std::FILE* file) {
  if (file == nullptr) return nullptr;
  return {file, [](std::FILE* open) { std::fclose(open); }};
}

}  // namespace

capture_source::capture_source(const fs::path& given, std::uint64_t limit)
    : name_{given == "-" ? "<stdin>" : given.string()}, path_{given}, limit_{limit} {
  if (given == "-") {
    if (isatty(STDIN_FILENO) != 0) fail("standard input is a terminal; pipe a capture into it");
    keep_all_of(stdin);
    return;
  }
  std::error_code error;
  const fs::file_status status = fs::status(given, error);
  if (error) fail(lower_case(error.message()));
  if (fs::is_directory(status)) fail("it is a directory");
  if (!fs::is_regular_file(status) && !fs::is_fifo(status))
    fail("it is not a regular file or a pipe");
  const auto file = owned(std::fopen(given.c_str(), "rb"));
  if (!file) fail(last_system_error());
  if (fs::is_fifo(status)) keep_all_of(file.get());
}

std::string capture_source::limit_text() const {
  return limit_ % (1024 * mebibyte) == 0 ? fmt::format("{} GiB", limit_ / (1024 * mebibyte))
                                         : fmt::format("{} bytes", limit_);
}

void capture_source::keep_all_of(std::FILE* pipe) {
  const char* const chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != 0 ? chosen : "/tmp";
  const auto cannot_keep = [&] {
    const std::string cause = last_system_error();
    fail(fmt::format("a pipe is kept in {} while it is replayed: {}; TMPDIR names another folder",
                     in_quotes(folder), cause));
  };
  std::string temporary = folder + "/lcdvp-XXXXXX";
  const int descriptor = mkstemp(temporary.data());
  if (descriptor < 0) cannot_keep();
  unlink(temporary.c_str());
  kept_ = owned(fdopen(descriptor, "wb"));
  if (!kept_) cannot_keep();
  path_ = fmt::format("/proc/self/fd/{}", descriptor);

  // A file that outgrows `ulimit -f` is then an error, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  std::string block(std::size_t{1} << 16, '\0');
  std::uint64_t total = 0;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), pipe)) {
    if ((total += count) > limit_)
      fail(fmt::format("a pipe is limited to {}; save the capture as a file", limit_text()));
    if (std::fwrite(block.data(), 1, count, kept_.get()) != count) cannot_keep();
  }
  if (std::ferror(pipe) != 0) fail(last_system_error());
  if (std::fflush(kept_.get()) != 0) cannot_keep();
}

void capture_source::fail(const std::string& cause) const {
  throw input_error{"cannot read capture " + in_quotes(name_) + ": " + cause};
}

}  // namespace lcdvp::platform
