#pragma once

#include "models/device/link/single_report.hpp"

namespace lcdvp::detail {

class clock_limit {
 public:
  /// A clock above `rated` gets a warning, and one above `highest` an error. `part` must be static.
  /// Without a log nothing is checked.
  clock_limit(std::optional<reporter> log, std::string_view part, hertz rated, hertz highest)
      : part_{part}, rated_{rated}, highest_{highest}, above_rated_{log}, above_highest_{log} {}

  /// A period of zero is not known, and passes.
  void check(picoseconds now, picoseconds period);

  void list_state(state_list& list) {
    above_rated_.list_state(list, "above rated");
    above_highest_.list_state(list, "above highest");
  }

 private:
  std::string_view part_;
  hertz rated_, highest_;
  single_report above_rated_, above_highest_;
};

}  // namespace lcdvp::detail
