#pragma once

#include "models/core/bus/parallel_framing.hpp"
#include "models/core/bus/serial_framing.hpp"
#include "models/device/bus_faults.hpp"
#include "models/device/evidence/bus_record.hpp"
#include "models/device/hints/usage_watch.hpp"
#include "models/device/outputs/chip_outputs.hpp"
#include "models/panel/wire_faults.hpp"

namespace lcdvp::detail {

class chip_on_bus final : public bus_target {
 public:
  /// The settings must be valid. `place` counts the board's chips from 0.
  chip_on_bus(const chip_settings& settings, violation_log& log, bus_observers& observers,
              bus_record& record, int place);
  chip_on_bus(const chip_on_bus&) = delete;
  chip_on_bus& operator=(const chip_on_bus&) = delete;

  /// Sets the mode pins.
  void wire(bus_kind kind);
  const bus_spec& bus() const { return bus_; }

  bool awaits_second_half() const { return parallel_.awaits_second_half(); }
  picoseconds first_lone_half() const { return parallel_.first_lone_half(); }

  chip_core& core() { return *core_; }
  const chip_core& core() const { return *core_; }
  const chip_core& core_at(picoseconds now);
  amperes average_current() const { return dispatcher_.meter.average(*core_); }

  /// Judges what is on the glass, but not what the next access may yet put right.
  void look(picoseconds now);
  /// Judges all that was waiting for time to pass.
  void conclude(picoseconds now);
  /// Judges what was waiting to last, since nothing more will happen.
  void finish(picoseconds now);
  usage_watch& usage() { return *usage_; }
  void count_instructions(std::map<std::string, std::uint64_t>& counts) const;

  void set_glass(glass sheet);
  /// From the first call on, each word is also given to the outputs.
  chip_outputs& outputs();
  wire_faults& glass_wires() { return glass_wires_; }
  /// `faults` is null for a sound bus. `enable` is the pin that strobes this chip.
  void set_faults(bus_faults* faults, std::uint32_t enable) {
    faults_ = faults;
    enable_ = enable;
  }

  void set_reset(picoseconds now, bool asserted);
  void set_supply(picoseconds now, const supply_inputs& inputs);
  /// Takes a word in no time, and with no rule checked.
  void preset(bool rs, std::uint16_t word);
  /// A real part has shown that it was faster than the model.
  void assume_free(picoseconds now);
  /// Forgets the first half of a word that `next` does not continue.
  void drop_odd_half(const bus_event& next) {
    if (parallel_.would_mismatch(next.what == bus_event::kind::write, next.rs)) parallel_.restart();
  }
  /// Changes the chip other than through its bus.
  void change(picoseconds now, const std::function<void(chip_core&)>& how);
  /// Changes an input whose order among the words does not matter, such as a key.
  void change_input(picoseconds now, const std::function<void(chip_core&)>& how);

  void list_state(state_list& list);
  /// Takes the counts of instructions and the wire faults, which no saved state has.
  void take_unsaved_from(const chip_on_bus& other);

  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override;
  std::uint16_t read_cycle(picoseconds now, bool rs) override;
  void select(picoseconds now, bool selected) override;
  std::optional<bool> serial_output(picoseconds now) override;
  std::optional<bool> shift(picoseconds now, bool input) override;

  /// What a read cycle would give, without its side effects.
  std::uint16_t peek_cycle(picoseconds now, bool rs);

 private:
  void restart_framing();
  void take_write(picoseconds stamp, bool rs, std::uint16_t data);
  std::uint16_t take_read(bool rs);
  /// Lines that nothing drives read as 1.
  std::uint16_t as_driven(std::uint16_t lines) const;
  /// `levels` has the data lines, RS and R/W as the master drives them.
  [[gnu::cold]] std::uint16_t take_faulty_cycle(std::uint32_t levels);
  std::optional<bool> as_master_sees(std::optional<bool> sent) const;

  std::unique_ptr<chip_core> core_;
  access_dispatcher dispatcher_;
  parallel_framing parallel_{dispatcher_};
  std::unique_ptr<serial_framing> serial_;
  std::optional<usage_watch> usage_;
  bus_spec bus_;
  wire_faults glass_wires_{core_->wiring()};
  std::optional<chip_outputs> outputs_;
  bus_faults* faults_ = nullptr;
  std::uint32_t enable_ = 0;
  chip_tally presets_;  ///< These words never crossed the bus, and so cover nothing.
  bus_record& record_;
  std::uint8_t place_;
};

}  // namespace lcdvp::detail
