#include "platform/machines/avr/plugin/shadow_stack.hpp"

#include <sim_core.h>

#include <algorithm>

#include "platform/machines/avr/plugin/opcodes.hpp"

namespace lcdvp::platform::simavr {

shadow_stack::shadow_stack(core& avr) : avr_{avr}, returns_(avr->flashend / 2 + 1) {
  // Each call, return, push and pop writes SPL and then SPH, even on parts that have no SPH.
  const auto on_write = [](avr_t* raw, avr_io_addr_t address, std::uint8_t value, void* self) {
    raw->data[address] = value;
    static_cast<shadow_stack*>(self)->stack_pointer_moved();
  };
  avr_register_io_write(avr_.get(), R_SPH, on_write, this);
}

void shadow_stack::enter_handler(int vector) {
  entering_vector_ = vector;
  _avr_push_addr(avr_.get(), avr_->pc);
  entering_vector_ = 0;
}

int shadow_stack::vector_served() const {
  const auto handler = std::find_if(frames_.rbegin(), frames_.rend(),
                                    [](const frame& open) { return open.vector != 0; });
  return handler == frames_.rend() ? 0 : handler->vector;
}

void shadow_stack::stack_pointer_moved() {
  const std::uint16_t opcode = avr_.opcode();
  // Firmware sets the pointer a half at a time, and the value between means nothing.
  if (entering_vector_ == 0 && opcodes::is_out(opcode)) {
    const bool is_top = avr_->data[R_SPH] == avr_->ramend >> 8;
    if (is_top && avr_->pc >= 2 && opcodes::is_ldi_r29(avr_.word_at(avr_->pc - 2))) on_start_up();
    return;
  }

  const std::uint16_t now = avr_.stack_pointer();
  if (now < std::max<int>(avr_->ioend, R_SREG)) avr_.fail("stack overflow into the I/O registers");
  const bool entering = entering_vector_ != 0 || opcodes::is_call(opcode);
  // A call is over once its return address is off the stack, whether by a return or by longjmp.
  const int lowest_open = entering ? now + avr_->address_size : now;
  while (!frames_.empty() && frames_.back().stack_pointer < lowest_open) {
    if (frames_.back().vector == 0) ++returns_[frames_.back().call / 2 % returns_.size()];
    frames_.pop_back();
  }
  if (entering) frames_.push_back({avr_->pc, now, entering_vector_});
}

void shadow_stack::read(std::vector<std::uint32_t>& addresses) const {
  constexpr std::size_t deepest = 32;
  addresses.assign(1, avr_->pc);
  for (auto open = frames_.rbegin(); open != frames_.rend() && addresses.size() < deepest; ++open) {
    if (open->stack_pointer < avr_.stack_pointer()) continue;
    if (open->vector != 0) break;  // The interrupted code is not a caller.
    addresses.push_back(open->call);
  }
}

}  // namespace lcdvp::platform::simavr
