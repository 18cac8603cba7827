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
    char32_t character = 0;  ///< As in an `access`.
    bool ends_pair = false;
  };
  struct screen {
    picoseconds time{};
    /// Each dot and then each icon has a darkness from 0 to 15, two to a byte.
    std::vector<std::uint8_t> darkness;
    std::vector<std::string> text;
    bool backlight = true;
    /// The words from this one on led to this screen, up to the first word of a later screen.
    std::uint64_t first_word = 0;
  };
  struct edge {
    picoseconds time{};
    pin_levels master, chip;
  };
  struct waveform {
    std::vector<edge> edges;
    picoseconds until{};  ///< The last edge's levels are known to hold up to here.
    std::optional<range<picoseconds>> limit;
  };

  static constexpr std::size_t words_round_a_finding = 20;  ///< On each side.

  std::vector<word> words;
  std::uint64_t words_at_each_end = 0;  ///< The other words are kept for some violation's sake.
  std::uint64_t all_words = 0;
  std::vector<screen> screens;
  /// Changes of the screen that are closer than this may have been left out. 0 if none were.
  picoseconds screen_spacing{};
  std::map<std::size_t, waveform> waveforms;  ///< The keys are places among the run's violations.
  std::vector<std::pair<std::uint32_t, std::string>> pins;
};

}  // namespace lcdvp::platform
