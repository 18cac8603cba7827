#include "platform/outputs/terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>

#include "models/core/text/unicode.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

terminal standard_output_terminal() {
  terminal screen;
  screen.attached = isatty(STDOUT_FILENO) != 0 && environment("TERM") != "dumb";
  screen.colour = screen.attached && environment("NO_COLOR").empty();
  if (winsize size{}; ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
    screen.columns = size.ws_col;
    if (size.ws_row > 0) screen.rows = size.ws_row;
  }
  return screen;
}

std::string for_terminal(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const auto first_byte = static_cast<unsigned char>(text.front());
    const auto character = detail::take_character(text);
    const auto code = static_cast<unsigned>(character.value_or(first_byte));
    if (character && (code == '\n' || code == '\t' || !detail::is_control(code))) {
      detail::append_character(safe, visible_form(code));
    } else {
      safe += code > 0xFF ? fmt::format("\\u{:04X}", code) : fmt::format("\\x{:02X}", code);
    }
  }
  return safe;
}

}  // namespace lcdvp::platform
