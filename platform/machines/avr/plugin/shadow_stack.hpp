// The calls that are open on an AVR. The shadow stack listens to the stack pointer, so instructions
// that leave the stack alone cost nothing.
#pragma once

#include <cstdint>
#include <vector>

#include "platform/machines/avr/plugin/core.hpp"

#include <functional>

namespace lcdvp::platform::simavr {

class shadow_stack {
 public:
  explicit shadow_stack(core& avr);
  shadow_stack(const shadow_stack&) = delete;
  shadow_stack& operator=(const shadow_stack&) = delete;

  /// Pushes the address of the next instruction, as an interrupt does.
  void enter_handler(int vector);
  int vector_served() const;
  std::uint32_t returns_from(std::uint32_t call) const {
    return returns_[call / 2 % returns_.size()];
  }
  void clear() { frames_.clear(); }
  /// Does the work of `cpu::call_stack`.
  void read(std::vector<std::uint32_t>& addresses) const;

  /// Called when avr-libc's start-up code sets the stack pointer.
  std::function<void()> on_start_up = [] {};

 private:
  struct frame {
    std::uint32_t call;           ///< The calling instruction's address.
    std::uint16_t stack_pointer;  ///< The stack pointer just after the call.
    int vector;                   ///< 0 for a call.
  };

  void stack_pointer_moved();

  core& avr_;
  std::vector<frame> frames_;
  std::vector<std::uint32_t> returns_;  ///< For each word of the flash.
  int entering_vector_ = 0;
};

}  // namespace lcdvp::platform::simavr
