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

}  // namespace

std::string frame_text(const source_frame& frame) {
  return frame.line() == 0 || frame.function.empty()
             ? frame.where
             : fmt::format("{} ({})", frame.where, frame.function);
}

std::vector<source_frame> frames_of(const origin& from) {
  std::vector<source_frame> frames{{from.where, from.function}};
  const auto add = [&](const source_frame& next) {
    const auto is_same = [&](const source_frame& each) { return each.where == next.where; };
    if (std::none_of(frames.begin(), frames.end(), is_same)) frames.push_back(next);
  };
  for (const source_frame& each : from.frames) add(each);
  if (!from.frames.empty()) return frames;
  for (const std::string& caller : from.callers) add({caller, {}});
  return frames;
}

origin origin_of(std::vector<source_frame> frames) {
  if (frames.empty()) return {};
  origin made{frames.front().where, frames.front().function, {}};
  std::transform(frames.begin() + 1, frames.end(), std::back_inserter(made.callers), frame_text);
  made.frames = std::move(frames);
  return made;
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
