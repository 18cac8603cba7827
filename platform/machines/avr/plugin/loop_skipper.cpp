#include "platform/machines/avr/plugin/loop_skipper.hpp"

#include <algorithm>

#include "platform/machines/avr/plugin/opcodes.hpp"

namespace lcdvp::platform::simavr {
namespace {

constexpr std::uint32_t longest_delay_loop = 2 * 7;
constexpr int longest_idle_loop = 40;
constexpr std::uint8_t looks_after_failure = 63;

}  // namespace

loop_skipper::loop_skipper(core& avr, const io_space& io)
    : avr_{avr}, io_{io}, looks_to_wait_(avr->flashend / 2 + 1) {}

bool loop_skipper::cpu_state::operator==(const cpu_state& other) const {
  return registers == other.registers && status == other.status &&
         stack_pointer == other.stack_pointer && unsteady_accesses == other.unsteady_accesses &&
         top_of_stack == other.top_of_stack;
}

loop_skipper::cpu_state loop_skipper::state() const {
  cpu_state now{{}, {}, avr_.stack_pointer(), io_.unsteady_accesses, {}};
  std::copy_n(avr_->data + now.stack_pointer + 1, now.top_of_stack.size(),
              now.top_of_stack.begin());
  std::copy_n(avr_->data, now.registers.size(), now.registers.begin());
  std::copy_n(avr_->sreg, now.status.size(), now.status.begin());
  return now;
}

std::uint64_t loop_skipper::look(std::uint64_t event) {
  if (trial_steps_ > 0) return carry_on_trial(event);
  if (const auto loop = delay_loop_here()) {
    if (avr_->pc != loop->head) return avr_->cycle + 1;
    skip_delay(*loop, event);
    return look_later();
  }
  if (std::uint8_t& looks = looks_to_wait_[avr_->pc / 2]; looks > 0) {
    --looks;
    return look_later();
  }
  if (opcodes::changes_memory(avr_.opcode())) return look_later();
  trial_address_ = avr_->pc;
  trial_cycle_ = avr_->cycle;
  trial_state_ = state();
  trial_steps_ = 1;
  return avr_->cycle + 1;
}

// A CPU that is back in the same state, and has stored nothing, goes round until the next event.
std::uint64_t loop_skipper::carry_on_trial(std::uint64_t event) {
  if (avr_->pc == trial_address_ && state() == trial_state_) {
    const std::uint64_t turn = avr_->cycle - trial_cycle_;
    if (event > avr_->cycle) avr_->cycle += (event - avr_->cycle - 1) / turn * turn;
  } else if (trial_steps_++ < longest_idle_loop && !opcodes::changes_memory(avr_.opcode())) {
    return avr_->cycle + 1;
  } else {
    looks_to_wait_[trial_address_ / 2] = looks_after_failure;
  }
  trial_steps_ = 0;
  return look_later();
}

std::optional<loop_skipper::delay_loop> loop_skipper::delay_loop_here() const {
  for (std::uint32_t at = avr_->pc; at < avr_->pc + longest_delay_loop; at += 2) {
    const std::uint16_t word = avr_.word_at(at);
    if (opcodes::is_brne(word)) {
      const std::uint32_t head = at + 2 + opcodes::branch_offset(word);
      const bool holds_cpu = head <= avr_->pc && at - head <= longest_delay_loop;
      return holds_cpu ? decode_delay_loop(head, at) : std::nullopt;
    }
    if (!opcodes::may_be_in_delay_loop(word)) break;
  }
  return std::nullopt;
}

std::optional<loop_skipper::delay_loop> loop_skipper::decode_delay_loop(
    std::uint32_t head, std::uint32_t branch) const {
  delay_loop loop{head, /*cycles=*/2};
  bool borrows = false;
  const auto add = [&loop](unsigned number) {
    const auto end = loop.registers.begin() + loop.width;
    if (loop.width == loop.registers.size() || std::count(loop.registers.begin(), end, number) != 0)
      return false;
    loop.registers[loop.width++] = number;
    return true;
  };
  for (std::uint32_t at = head; at < branch; at += 2) {
    const std::uint16_t word = avr_.word_at(at);
    const bool first = loop.width == 0;
    const unsigned upper_register = 16 + (word >> 4 & 15), pair = 24 + (word >> 3 & 6);
    bool fits = word == opcodes::nop || word == opcodes::jump_to_next;
    if (first && opcodes::is_dec(word)) fits = add(word >> 4 & 31);
    if (first && opcodes::is_sbiw_1(word)) fits = borrows = add(pair) && add(pair + 1);
    if (first && opcodes::is_subi_1(word)) fits = borrows = add(upper_register);
    if (borrows && opcodes::is_sbci_0(word)) fits = add(upper_register);
    if (!fits) return std::nullopt;
    loop.cycles += word == opcodes::jump_to_next || opcodes::is_sbiw_1(word) ? 2 : 1;
  }
  return loop.width > 0 ? std::optional{loop} : std::nullopt;
}

bool loop_skipper::in_first_delay() const {
  const auto loop = delay_loop_here();
  const auto found = loop ? delays_.find(loop->head) : delays_.end();
  return found != delays_.end() && !found->second.has_restarted;
}

// One turn is always left to run before the event or the exit, so that the flags are right there.
void loop_skipper::skip_delay(const delay_loop& loop, std::uint64_t event) {
  std::uint64_t count = 0;
  for (unsigned byte = 0; byte < loop.width; ++byte) {
    count |= std::uint64_t{avr_->data[loop.registers[byte]]} << 8 * byte;
  }
  if (count == 0) count = 1ULL << 8 * loop.width;
  const std::uint64_t turns = std::min(count, (event - std::min(event, avr_->cycle)) / loop.cycles);
  delay_history& history = delays_.try_emplace(loop.head, delay_history{count}).first->second;
  history.has_restarted = history.has_restarted || count > history.count;
  history.count = count;
  if (turns < 2) return;
  history.count = count -= turns - 1;
  avr_->cycle += (turns - 1) * loop.cycles;
  for (unsigned byte = 0; byte < loop.width; ++byte) {
    avr_->data[loop.registers[byte]] = count >> 8 * byte;
  }
}

}  // namespace lcdvp::platform::simavr
