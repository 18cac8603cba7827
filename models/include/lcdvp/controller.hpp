// What the SystemC modules of all the chips share.
#pragma once

#include <functional>
#include <iostream>
#include <memory>
#include <string>
#include <systemc>
#include <vector>

#include <lcdvp/chip_ports.hpp>
#include <lcdvp/chips.hpp>
#include <lcdvp/device.hpp>
#include <lcdvp/drive_ports.hpp>
#include <lcdvp/sockets.hpp>

namespace lcdvp {

class controller;

namespace detail {

class chip_shell;
chip_shell& shell_of(const controller& chip);
device& device_of(const controller& chip);

/// Returns the settings for one chip by itself. Throws std::invalid_argument if they name another.
chip_settings settings_for(std::string_view chip, chip_settings settings);

}  // namespace detail

/// A controller puts a `device` on SystemC's time. Every port is optional, and an unbound supply
/// takes the value of the settings.
class controller : public sc_core::sc_module, public frame_drive_if {
 public:
  /// On a chip with no RESET* pin, this reaches nothing.
  detail::optional_in<bool> reset_n{"reset_n"};
  /// An external clock replaces the R-C oscillator.
  detail::optional_in<bool> osc1{"osc1"};

  detail::optional_in<double> vcc{"vcc"};
  detail::optional_in<double> vci{"vci"};
  /// An external LCD supply of this magnitude replaces the booster.
  detail::optional_in<double> vlcd{"vlcd"};
  /// A module whose chip has no booster hangs its ladder from this contrast pin.
  detail::optional_in<double> v0{"v0"};
  /// External drive levels replace the ladder. Bind all five or none.
  detail::optional_in<double> v1{"v1"}, v2{"v2"}, v3{"v3"}, v4{"v4"}, v5{"v5"};

  detail::optional_out<drive_levels> com{"com"};
  detail::optional_out<drive_levels> seg{"seg"};
  /// The voltage of each rail that `com` and `seg` name.
  sc_core::sc_vector<detail::optional_out<double>> rails{"rails", rail_count};

  ~controller() override;

  const chip_info& chip() const { return device_.chip(); }
  /// The reference stays valid, and follows VCC.
  const bus_spec& bus() const { return device_.bus(); }
  /// Returns the shortest RESET* pulse that the datasheet allows, in time and in clocks.
  picoseconds reset_pulse() const { return device_.reset_pulse(); }
  /// The time by which every chip will have finished all that it is doing, and its address counter
  /// will have settled. It is `never` while RESET* is low.
  picoseconds ready_at() const { return device_.ready_at(); }
  /// Returns the words that show UTF-8 text with the current ROM. Throws std::invalid_argument,
  /// naming the character, if the ROM lacks one.
  std::vector<std::uint16_t> encode(std::string_view text) const { return device_.encode(text); }

  drive_pattern pattern() override;
  supply_levels supplies() const;
  supply_current current() const;
  chip_state state() const;
  /// Prints the registers, all other state and the RAMs.
  void dump(std::ostream& out = std::cout) const override;
  /// Notified as each frame begins. It costs nothing until it is first asked for; from then on, the
  /// kernel does not run out of events while the chip scans.
  const sc_core::sc_event& frame_event() const;

  /// Returns all so far, after judging the rules that depend on time passing.
  const std::vector<violation>& violations() const;
  /// A controller passes if all its violations are waived, or less severe than `failing`.
  bool passed(severity failing = severity::error) const;
  /// Returns the closest approach to each AC limit, of the times that were stated to the sockets.
  std::vector<timing_margin> margins() const { return device_.pins().margins(); }
  /// Returns the likely causes of a wrong screen, and advice, for all that has happened so far.
  std::vector<hint> hints() const;
  /// Its sink is `sc_report`, with the message type /lcdvp/RULE, until another is set.
  violation_log& log() { return device_.log(); }
  /// Makes notes SC_INFO and errors SC_ERROR. Without this, every violation is an SC_WARNING.
  void map_severities(bool on = true);
  /// Lets the rules that depend on a glass, such as `low-contrast`, judge by this one.
  void watch_glass(const glass& sheet);
  /// How many words came with a timestamp from the past, and so skipped the timing rules.
  std::uint64_t late_accesses() const { return device_.late_accesses(); }
  /// Adds a listener, which hears of every word written or read. Null removes them all.
  void trace_accesses(std::function<void(const access&)> listener) {
    device_.trace_accesses(std::move(listener));
  }

  std::vector<std::uint8_t> save() const;
  /// Goes on from a saved state as if it had been saved just now. Throws as `device::load` does.
  virtual void load(const std::vector<std::uint8_t>& bytes);

 protected:
  controller(const sc_core::sc_module_name& module_name, const chip_settings& settings);
  controller(const sc_core::sc_module_name& module_name, device lcd);

  /// A chip's module hands over the groups of ports that it has.
  void attach(detail::external_ladder_ports& ports);
  void attach(detail::booster_ports& ports);
  void attach(detail::extension_ports& ports);
  void attach(detail::key_ports& ports);
  detail::socket_target& target();

  void end_of_elaboration() override;
  void end_of_simulation() override;

 private:
  friend detail::chip_shell& detail::shell_of(const controller& chip);
  friend device& detail::device_of(const controller& chip);

  mutable device device_;  ///< Mutable, since a look at the glass lets its time pass.
  std::unique_ptr<detail::chip_shell> shell_;
};

/// Traces each register as NAME.REGISTER, in kernel time. A name like I/D becomes I_D.
void sc_trace(sc_core::sc_trace_file* file, const controller& chip, const std::string& name);

}  // namespace lcdvp
