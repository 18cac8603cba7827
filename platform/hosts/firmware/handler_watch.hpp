// Tells a handler that can never return from one that is only long.
#pragma once

#include <lcdvp/units.hpp>

#include "platform/cpu/cpu.hpp"
#include "platform/program/control_flow.hpp"

namespace lcdvp::platform {

class handler_watch {
 public:
  explicit handler_watch(cpu& processor) : cpu_{processor} {}

  /// Call this between two runs of the CPU. Returns the time by which it wants to look again.
  picoseconds look(picoseconds now, picoseconds may_end);

  struct hang {
    picoseconds since{};
    std::string_view why;
  };
  /// Empty unless it is certain that the handler under way can never return.
  std::optional<hang> find_hang(const control_flow& code) const;

 private:
  /// A CPU that comes back to the same state, and has read no device, goes round for ever.
  struct trial {
    std::set<std::uint64_t> seen;
    std::optional<std::uint64_t> repeated;
    std::uint64_t with_memory = 0;
    int looks = 0;
  };
  struct stay {
    picoseconds since{}, last_look{}, next_trial{};
    trial under_way{};
    bool goes_round = false;
  };

  /// Returns false once the trial has ended.
  bool carry_on(stay& present);

  cpu& cpu_;
  std::optional<stay> stay_;  ///< Every look of it has found the CPU in a handler.
};

}  // namespace lcdvp::platform
