// What replays of a bus show about the causes of its findings.
#pragma once

#include <set>
#include <tuple>

#include <lcdvp/device.hpp>

#include "tlm_sockets/rule_type.hpp"

namespace lcdvp::detail {

/// How a replay ended.
struct outcome {
  std::set<std::pair<std::string, std::string>> broken;  ///< Rules, each with a symbol.
  std::uint64_t troubles = 0;                            ///< Occurrences of warnings and errors.
  std::set<const hint_type*> hints;                      ///< With or without evidence.
  bool is_on = false, has_shown = false;
  picoseconds first_lone_half = never;  ///< When a chip first ignored only one half of a word.
  std::vector<std::string> text;
  dot_matrix dots;
};
/// Ends the run of a device that has replayed a bus.
outcome outcome_of(device& twin);

/// The findings of a run that go away when one thing is mended.
struct remedy {
  /// A finding counts only if the replay with nothing mended has it too.
  remedy(const std::vector<violation>& found, picoseconds recorded_until, const outcome& as_it_was,
         const outcome& mended);

  void add(const violation& broken) { violations.emplace(broken.rule, broken.symbol, broken.time); }
  bool cures(const violation& broken) const {
    return violations.count({broken.rule, broken.symbol, broken.time}) != 0;
  }
  bool cures(const hint& given) const { return hints.count(given.type) != 0; }

  std::set<std::tuple<std::string, std::string, picoseconds>> violations;
  std::set<const hint_type*> hints;
};

/// What goes away if the master waits, so that no word is lost in the way that `lost` says.
remedy remedy_of_waiting(const device& lcd, rule_kind lost);

/// Both have places among the log's entries.
struct aftermath {
  std::set<std::size_t> garbage;  ///< These came of a bus that one lost half had put out of step.
  std::set<std::size_t> spare;    ///< These strobes were better lost, so no wait would help.
};
aftermath aftermath_of_lone_halves(const device& lcd, const remedy& waiting);

}  // namespace lcdvp::detail
