// Finds the callers in a copy of a Cortex-M's stack, by the firmware's DWARF.
#pragma once

#include <unordered_map>

#include "platform/program/firmware_file.hpp"

namespace lcdvp::platform::renode {

struct stack_copy {
  std::uint32_t stack_pointer = 0;
  std::uint32_t link_register = 0;
  std::uint32_t frame_pointer = 0;
  std::string bytes;  ///< From the stack pointer upwards.
};

class call_frames {
 public:
  /// The file must outlive this object.
  explicit call_frames(const firmware_file& file) : file_{file} {}

  /// The result is as that of `cpu::call_stack`. It ends where the copy or the DWARF does.
  void unwind(std::uint32_t address, const stack_copy& stack, std::vector<std::uint32_t>& calls);
  /// `call` is one that `unwind` gave.
  std::uint32_t return_address_of(std::uint32_t call) const {
    return call + (call_before(call + 4) == call ? 4 : 2);
  }

 private:
  /// The offsets are from the frame's address. A register without one has not been saved.
  struct frame_rule {
    bool is_known = false;
    bool uses_frame_pointer = false;
    std::uint32_t size = 0;
    std::optional<std::uint32_t> link_register{}, frame_pointer{};
  };

  const frame_rule& rule_at(std::uint32_t address);
  std::optional<std::uint32_t> call_before(std::uint32_t address) const;

  const firmware_file& file_;
  std::unordered_map<std::uint32_t, frame_rule> rules_;
};

}  // namespace lcdvp::platform::renode
