// How the occurrences of one violation differ, so that a waiver accepts no worse one.
#pragma once

#include <lcdvp/device.hpp>

#include "tlm_sockets/reporter.hpp"

namespace lcdvp::platform {

/// With waivers, this replaces the log's `origin_limit`.
inline constexpr std::size_t most_watched_places = 20'000;

struct occurrence {
  std::string lost;    ///< The instruction that the chip did not take, if it lost one.
  std::string during;  ///< What the chip was busy with then.
  std::optional<detail::breach> worst;

  bool is_too_low() const { return worst && worst->value < worst->limit; }
};

/// Of two occurrences of one kind, `kinds` keeps the worse.
void add_occurrence(std::vector<occurrence>& kinds, const occurrence& next);

class occurrence_watch {
 public:
  /// The watch must last for as long as the device runs.
  explicit occurrence_watch(device& lcd);
  occurrence_watch(const occurrence_watch&) = delete;
  occurrence_watch& operator=(const occurrence_watch&) = delete;

  /// Returns the kinds of each entry of the log.
  std::vector<std::vector<occurrence>> kinds() const;

 private:
  void hear(std::size_t entry, const detail::finding& words);
  void name_lost_word(const access& word);

  std::vector<std::vector<occurrence>> kinds_;
  /// A chip refuses a word before it has all of it.
  std::vector<std::pair<std::size_t, occurrence>> unnamed_;
};

}  // namespace lcdvp::platform
