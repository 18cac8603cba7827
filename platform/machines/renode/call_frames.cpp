#include "platform/machines/renode/call_frames.hpp"

#include <dwarf.h>

#include <array>
#include <cstdlib>
#include <cstring>

namespace lcdvp::platform::renode {
namespace {

constexpr int frame_register = 7, stack_register = 13, return_register = 14;
constexpr std::size_t deepest_stack = 32;

std::optional<std::uint32_t> saved_at(Dwarf_Frame* frame, int number) {
  std::array<Dwarf_Op, 3> space{};
  Dwarf_Op* steps = nullptr;
  std::size_t count = 0;
  if (dwarf_frame_register(frame, number, space.data(), &steps, &count) != 0 || count != 2 ||
      steps[0].atom != DW_OP_call_frame_cfa || steps[1].atom != DW_OP_plus_uconst) {
    return std::nullopt;
  }
  return steps[1].number;
}

}  // namespace

const call_frames::frame_rule& call_frames::rule_at(std::uint32_t address) {
  const auto [place, is_new] = rules_.try_emplace(address);
  Dwarf_Frame* found = nullptr;
  if (!is_new || dwarf_cfi_addrframe(file_.sources.call_frames(), address, &found) != 0)
    return place->second;
  const std::unique_ptr<Dwarf_Frame, void (*)(void*)> frame{found, std::free};
  Dwarf_Op* steps = nullptr;
  std::size_t count = 0;
  if (dwarf_frame_cfa(found, &steps, &count) == 0 && count == 1 && steps->atom == DW_OP_bregx &&
      (steps->number == stack_register || steps->number == frame_register)) {
    place->second = {/*is_known=*/true, steps->number == frame_register,
                     static_cast<std::uint32_t>(steps->number2), saved_at(found, return_register),
                     saved_at(found, frame_register)};
  }
  return place->second;
}

// An exception's return code, and the address that an RTOS gives a new task, follow no BL or BLX.
std::optional<std::uint32_t> call_frames::call_before(std::uint32_t address) const {
  for (const memory_segment& each : file_.image) {
    const std::size_t end = address - each.address;
    if (end < 4 || end > each.bytes.size()) continue;
    const unsigned first = each.bytes[end - 4] | each.bytes[end - 3] << 8U;
    const unsigned second = each.bytes[end - 2] | each.bytes[end - 1] << 8U;
    if ((first & 0xF800) == 0xF000 && (second & 0xD000) == 0xD000) return address - 4;
    if ((second & 0xFF87) == 0x4780) return address - 2;
  }
  return std::nullopt;
}

void call_frames::unwind(std::uint32_t address, const stack_copy& stack,
                         std::vector<std::uint32_t>& calls) {
  const auto word_at = [&](std::uint32_t place) {
    const std::size_t offset = place - stack.stack_pointer;
    std::uint32_t word = 0;
    if (offset + 4 <= stack.bytes.size()) std::memcpy(&word, stack.bytes.data() + offset, 4);
    return word;
  };
  std::uint32_t stack_pointer = stack.stack_pointer;
  std::uint32_t frame_pointer = stack.frame_pointer;
  calls = {address};
  while (calls.size() < deepest_stack) {
    const frame_rule& rule = rule_at(calls.back());
    if (!rule.is_known || (!rule.link_register && calls.size() > 1)) return;
    stack_pointer = (rule.uses_frame_pointer ? frame_pointer : stack_pointer) + rule.size;
    if (rule.frame_pointer) frame_pointer = word_at(stack_pointer + *rule.frame_pointer);
    const std::uint32_t back =
        (rule.link_register ? word_at(stack_pointer + *rule.link_register) : stack.link_register) &
        ~1U;
    const std::optional<std::uint32_t> call = call_before(back);
    if (!call) return;
    calls.push_back(*call);
  }
}

}  // namespace lcdvp::platform::renode
