// Tells a wait that has never yet finished from an idle loop, and from a main loop's usual pause.
#pragma once

#include <lcdvp/device.hpp>

#include "platform/hosts/firmware/call_origins.hpp"
#include "platform/program/control_flow.hpp"

namespace lcdvp::platform {

class wait_watch {
 public:
  using call_stack = call_origins::call_stack;

  wait_watch(cpu& processor, const device& lcd) : cpu_{processor}, lcd_{lcd} {}

  /// Call this between two runs of the CPU.
  void look(picoseconds now);
  /// The loop of such a wait, and its callers; empty if the CPU is in none. A sleep counts only if
  /// an alarm will end it.
  call_stack first_wait(const control_flow& code, picoseconds end, bool has_alarm) const;

 private:
  struct sighting {
    picoseconds time{};
    std::uint64_t words = 0;  ///< How many the display had taken by then.
  };
  /// A function, as one chain of callers has entered it.
  struct visit {
    std::uint64_t returns = 0;
    std::map<std::uint32_t, sighting> first_at;
  };

  std::uint64_t words_taken() const;
  /// Whether the CPU has been in this loop once only, for some time, and sent nothing from it.
  bool is_first_stay(const code_loop& loop, const call_stack& callers, picoseconds end) const;

  cpu& cpu_;
  const device& lcd_;
  std::set<call_stack> seen_;
  std::map<call_stack, visit> visits_;  ///< By their callers.
  /// The last look outside a handler.
  call_stack stack_;
  picoseconds looked_at_{};
  bool in_first_delay_ = false;
};

}  // namespace lcdvp::platform
