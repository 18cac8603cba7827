// What happened on the bus and the glass during a run, kept within bounds for the report's page.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <lcdvp/pins.hpp>

namespace lcdvp::platform {

struct run_history {
  struct word {
    std::uint64_t number = 0;  ///< The run's words count from 0.
    picoseconds time{};
    bool write = false, rs = false, lost = false;
    int chip = 0;
    std::uint16_t value = 0;
    std::string meaning;
  };
  struct screen {
    picoseconds time{};
    /// Each dot and then each icon has a darkness from 0 to 15, two to a byte.
    std::vector<std::uint8_t> darkness;
    std::vector<std::string> text;
    bool backlight = true;
  };
  struct edge {
    picoseconds time{};
    pin_levels master, chip;
  };
  struct waveform {
    std::vector<edge> edges;
    std::optional<range<picoseconds>> limit;
  };

  std::vector<word> words;
  std::uint64_t all_words = 0;
  std::vector<screen> screens;
  /// Changes of the screen that are closer than this may have been left out. 0 if none were.
  picoseconds screen_spacing{};
  std::map<std::size_t, waveform> waveforms;  ///< The keys are places among the run's violations.
  std::vector<std::pair<std::uint32_t, std::string>> pins;
};

}  // namespace lcdvp::platform
