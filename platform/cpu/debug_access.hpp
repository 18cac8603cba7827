// A CPU as a debugger sees it between calls of `cpu::run`, with GDB's registers and addresses.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace lcdvp::platform {

struct register_layout {
  struct entry {
    std::string name;
    unsigned bytes = 4;
  };

  /// Both are names from a GDB target description, or empty if GDB needs none.
  std::string architecture;
  std::string feature;
  std::vector<entry> registers;
  std::size_t program_counter = 0;
};

inline register_layout cortex_m_layout() {
  register_layout all{"arm", "org.gnu.gdb.arm.m-profile", {}, /*program_counter=*/15};
  for (int number = 0; number < 13; ++number)
    all.registers.push_back({"r" + std::to_string(number)});
  all.registers.insert(all.registers.end(), {{"sp"}, {"lr"}, {"pc"}, {"xpsr"}});
  return all;
}

class debug_access {
 public:
  virtual ~debug_access() = default;

  virtual register_layout layout() const = 0;
  /// The program counter is the address of the next instruction.
  virtual std::uint32_t read_register(std::size_t number) const = 0;
  virtual void write_register(std::size_t number, std::uint32_t value) = 0;

  /// An empty result, or false, means that nothing is there. Reading disturbs no peripheral.
  virtual std::optional<std::uint8_t> read_byte(std::uint32_t address) = 0;
  virtual bool write_byte(std::uint32_t address, std::uint8_t value) = 0;

  /// From now on `cpu::run` halts before a breakpoint, or with `step` after one instruction.
  void set_stops(std::set<std::uint32_t> breakpoints, bool step) {
    breakpoints_ = std::move(breakpoints);
    stepping_ = step;
    moved_ = halted_ = false;
  }
  bool halted() const { return halted_; }

 protected:
  bool has_stops() const { return stepping_ || !breakpoints_.empty(); }
  /// A CPU that has stops asks this before each instruction.
  bool halts_before(std::uint32_t address) {
    halted_ = stepping_ ? moved_ : breakpoints_.count(address) != 0;
    moved_ = true;
    return halted_;
  }

  /// A CPU in another process passes new stops on instead, and tells when it has reached one.
  bool take_new_stops() { return !std::exchange(moved_, true); }
  const std::set<std::uint32_t>& breakpoints() const { return breakpoints_; }
  bool stepping() const { return stepping_; }
  void halt() { halted_ = true; }

 private:
  std::set<std::uint32_t> breakpoints_;
  bool stepping_ = false;
  bool moved_ = false;
  bool halted_ = false;
};

}  // namespace lcdvp::platform
