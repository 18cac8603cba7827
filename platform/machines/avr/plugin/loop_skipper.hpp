// Skips the turns of a loop that only lets time pass, and keeps every cycle where it was. Looks at
// the CPU now and then between batches of instructions, so other code pays little.
#pragma once

#include "platform/machines/avr/plugin/io_space.hpp"

namespace lcdvp::platform::simavr {

class loop_skipper {
 public:
  loop_skipper(core& avr, const io_space& io);

  /// May move the CPU's cycle on, but short of `event`. Returns the cycle that ends the next batch.
  std::uint64_t next_batch(std::uint64_t event) {
    return std::min(avr_->cycle < next_look_ ? next_look_ : look(event), event);
  }
  /// Call this when anything but an instruction has changed the MCU.
  void disturb() { trial_steps_ = 0; }
  /// Does the work of `cpu::in_first_delay`.
  bool in_first_delay() const;

 private:
  /// A delay loop counts some registers down to zero, and does nothing else.
  struct delay_loop {
    std::uint32_t head = 0;
    unsigned cycles = 0;
    std::array<std::uint8_t, 4> registers{};  ///< The lowest byte's register comes first.
    unsigned width = 0;
  };
  struct delay_history {
    std::uint64_t count = 0;  ///< What was left at the last look.
    bool has_restarted = false;
  };
  struct cpu_state {
    std::array<std::uint8_t, 32> registers;
    std::array<std::uint8_t, 8> status;
    std::uint16_t stack_pointer;
    std::uint64_t unsteady_accesses;
    /// Calls that nest can come back to one place with other return addresses.
    std::array<std::uint8_t, 128> top_of_stack;

    bool operator==(const cpu_state& other) const;
  };

  std::uint64_t look(std::uint64_t event);
  std::uint64_t look_later() { return next_look_ = avr_->cycle + interval; }
  std::optional<delay_loop> delay_loop_here() const;
  std::optional<delay_loop> decode_delay_loop(std::uint32_t head, std::uint32_t branch) const;
  void skip_delay(const delay_loop& loop, std::uint64_t event);
  std::uint64_t carry_on_trial(std::uint64_t event);
  cpu_state state() const;

  static constexpr std::uint64_t interval = 96;

  core& avr_;
  const io_space& io_;
  std::uint64_t next_look_ = 0;

  /// A trial follows the CPU one instruction at a time, to see if it comes back to the same state.
  int trial_steps_ = 0;
  std::uint32_t trial_address_ = 0;
  std::uint64_t trial_cycle_ = 0;
  cpu_state trial_state_{};
  /// Each instruction has a count of looks that must pass before it gets another trial.
  std::vector<std::uint8_t> looks_to_wait_;
  std::map<std::uint32_t, delay_history> delays_;  ///< By their heads.
};

}  // namespace lcdvp::platform::simavr
