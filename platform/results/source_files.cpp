#include "platform/results/source_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::string_view library_folders[] = {"/cores/",
                                                "/libraries/",
                                                "/libdeps/",
                                                "/avr/include/",
                                                "/Drivers/CMSIS/",
                                                "_HAL_Driver/",
                                                "/libopencm3/include/",
                                                "/libopencm3/lib/",
                                                "/lib/stm32/",
                                                "_StdPeriph_Driver/",
                                                "/nrfx/"};
// Libraries known by name, for firmware that was built elsewhere or has no lines.
constexpr std::string_view library_files[] = {
    "wiring.c",      "wiring_", "Print.",        "twi.c",         "Wire.",        "SPI.",
    "LiquidCrystal", "delay.h", "delay_basic.h", "stm32f1xx_hal", "stm32f4xx_hal"};
constexpr std::string_view library_functions[] = {
    "digitalWrite", "digitalRead", "pinMode",       "delay",       "shiftOut",         "Print::",
    "TwoWire::",    "twi_",        "LiquidCrystal", "__tablejump", "__do_global_ctors"};

template <class List>
bool starts_with_any(std::string_view text, const List& beginnings) {
  return std::any_of(std::begin(beginnings), std::end(beginnings),
                     [&](std::string_view each) { return skip(text, each); });
}

std::size_t colon_before_line(const std::string& where) {
  const std::size_t colon = where.find_last_not_of("0123456789");
  const bool has_line = colon != std::string::npos && where[colon] == ':' &&
                        colon + 1 < where.size() && where.size() - colon < 10;
  return has_line ? colon : 0;
}

}  // namespace

std::string source_frame::file() const { return where.substr(0, colon_before_line(where)); }

int source_frame::line() const {
  const std::size_t colon = colon_before_line(where);
  return colon == 0 ? 0 : std::stoi(where.substr(colon + 1));
}

std::string frame_text(const source_frame& frame) {
  return frame.line() == 0 || frame.function.empty()
             ? frame.where
             : fmt::format("{} ({})", frame.where, frame.function);
}

std::vector<source_frame> frames_of(const origin& from) {
  std::vector<source_frame> frames{{from.where, from.function}};
  for (const std::string& caller : from.callers) {
    const std::size_t bracket = caller.find(" (");
    const std::size_t plus = caller.rfind("+0x");
    const source_frame next =
        bracket != std::string::npos && caller.back() == ')'
            ? source_frame{caller.substr(0, bracket),
                           caller.substr(bracket + 2, caller.size() - bracket - 3)}
            : source_frame{caller, caller.substr(0, plus == std::string::npos ? 0 : plus)};
    if (std::find(frames.begin(), frames.end(), next) == frames.end()) frames.push_back(next);
  }
  return frames;
}

origin origin_of(const std::vector<source_frame>& frames) {
  origin from{frames.front().where, frames.front().function, {}};
  for (std::size_t at = 1; at < frames.size(); ++at) from.callers.push_back(frame_text(frames[at]));
  return from;
}

bool source_files::is_library(const source_frame& frame) const {
  const std::string file = frame.file();
  if (file.empty()) return starts_with_any(frame.function, library_functions);
  const auto found = paths.find(file);
  const std::string path =
      found != paths.end() ? found->second.lexically_normal().generic_string() : "";
  // A library's examples lie inside its folder, and are the user's own.
  if (std::filesystem::path{file}.extension() == ".ino") return false;
  return starts_with_any(file, library_files) ||
         std::any_of(std::begin(library_folders), std::end(library_folders),
                     [&](std::string_view each) { return path.find(each) != std::string::npos; });
}

std::size_t source_files::own_frame(const std::vector<source_frame>& frames) const {
  const auto own = std::find_if(frames.begin(), frames.end(),
                                [this](const source_frame& each) { return !is_library(each); });
  return own == frames.end() ? 0 : own - frames.begin();
}

}  // namespace lcdvp::platform
