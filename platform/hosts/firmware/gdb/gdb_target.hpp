// Answers GDB's packets about a CPU that stands still: registers, memory and breakpoints.
#pragma once

#include <map>
#include <string_view>

#include "platform/cpu/debug_access.hpp"

namespace lcdvp::platform {

class gdb_target {
 public:
  explicit gdb_target(debug_access& cpu) : cpu_{cpu}, layout_{cpu.layout()} {}

  /// The answer is empty if the packet is not known, and starts with E if it is wrong.
  std::string answer(std::string_view packet);

  std::uint32_t program_counter() const { return cpu_.read_register(layout_.program_counter); }
  /// What GDB sees in place of the real program counter, until the CPU goes on.
  std::optional<std::uint32_t> shown_counter;

  const std::set<std::uint32_t>& breakpoints() const { return breakpoints_; }
  bool has_watchpoints() const { return !watched_.empty(); }
  /// Returns the address of a watchpoint whose bytes have changed since it was last asked.
  std::optional<std::uint32_t> take_changed_watchpoint();

 private:
  std::string register_text(std::size_t number) const;
  void set_register(std::size_t number, std::string_view bytes);
  std::string set_registers(std::string_view digits);
  std::string set_one_register(std::string_view request);
  std::string bytes_at(std::uint32_t address, std::uint32_t count);
  std::string write_memory(std::string_view request, bool binary);
  std::string change_stop(bool add, std::string_view request);
  std::string description(std::string_view request) const;

  debug_access& cpu_;
  register_layout layout_;
  std::set<std::uint32_t> breakpoints_;
  /// From an address and a length to the bytes that were last there.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::string> watched_;
};

}  // namespace lcdvp::platform
