// Drivers that add SEG or COM pins to a chip. They know only their input signals.
#pragma once

#include <systemc>

#include <lcdvp/drive_ports.hpp>

namespace lcdvp {

/// Shifts `d` in as CL2 falls, and latches as CL1 falls. The last bit shifted is its first output.
class segment_driver : public sc_core::sc_module {
 public:
  static constexpr int outputs = 40;

  sc_core::sc_in<bool> cl1{"cl1"}, cl2{"cl2"}, d{"d"}, m{"m"};
  /// Goes to the `d` of the next driver.
  detail::optional_out<bool> d_out{"d_out"};
  sc_core::sc_out<drive_levels> seg{"seg"};

  explicit segment_driver(const sc_core::sc_module_name& module_name);

 private:
  void shift();
  void drive();

  std::uint64_t shifted_ = 0;
  std::uint64_t latched_ = 0;
};

/// Shifts `d` along its outputs as CL1 falls, and selects those that hold a 1.
class common_driver : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> cl1{"cl1"}, d{"d"}, m{"m"};
  sc_core::sc_out<drive_levels> com{"com"};

  /// `outputs` is how many of its 40 are wired; throws std::invalid_argument if it is not 1 to 40.
  explicit common_driver(const sc_core::sc_module_name& module_name, int outputs = 40);

 private:
  void drive();

  int outputs_;
  std::uint64_t shifted_ = 0;
};

}  // namespace lcdvp
