// A state that breaks a rule if it lasts, as against an access that breaks one at once.
#pragma once

#include <optional>
#include <vector>

#include <lcdvp/violation.hpp>

#include "models/core/rules/rules.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

/// An instant outlasts the delta cycles of one timestamp, in which signals pass through any value.
inline constexpr picoseconds an_instant{1};
/// A sequence is longer than a driver takes over the instructions of one change of mode.
inline constexpr picoseconds a_sequence = std::chrono::milliseconds{50};

struct condition {
  const rule_type* broken = nullptr;
  std::string_view symbol;
  picoseconds grace{};  ///< How long the condition may last.
  finding words;
  bool must_last = false;  ///< Otherwise a look at the display or the violations ends the grace.
  /// A low VCC brings it about, so it does not begin while VCC is on its way up or down.
  bool follows_vcc = false;
};

struct glass_extent {
  std::vector<int> segs_of_com;  ///< For each COM pin, how many SEG pins have dots or icons.
  int dot_segs = 0;              ///< SEG pins of the widest area of dots.
};

/// Conditions are looked for after every change of mode, but worded only when one is reported.
struct conditions {
  std::vector<condition> list;
  bool worded = false;
  std::optional<glass_extent> glass;  ///< A chip by itself knows no glass.
  bool depend_on_ram = false;         ///< A RAM write may add one, with no change of mode.

  /// `describe` returns a `finding`.
  template <class Describe>
  condition& add(const rule_type& broken, std::string_view symbol, picoseconds grace,
                 Describe describe) {
    return list.emplace_back(condition{&broken, symbol, grace, worded ? describe() : finding{}});
  }
};

/// Adds a `supply-range` condition unless `value` is within `limits`. Returns whether it is.
template <class Quantity>
bool require_within(conditions& found, std::string_view symbol, Quantity value,
                    range<Quantity> limits, std::string_view source,
                    picoseconds grace = an_instant) {
  constexpr double rounding = 1e-9;
  const bool low = value.value < limits.min.value - rounding;
  if (!low && value.value <= limits.max.value + rounding) return true;
  condition& added = found.add(rules::supply_range, symbol, grace, [&] {
    return finding{
        concat(symbol, " is ", value),
        concat(symbol, " must be ", low ? "at least " : "at most ", low ? limits.min : limits.max),
        source}
        .measuring(value, low ? limits.min : limits.max);
  });
  added.follows_vcc = low;
  return false;
}

}  // namespace lcdvp::detail
