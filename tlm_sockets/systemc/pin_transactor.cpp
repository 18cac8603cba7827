#include <lcdvp/pin_transactor.hpp>

#include <utility>

#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/pins/shared_lines.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"
#include "tlm_sockets/systemc/logic_levels.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

using sc_dt::sc_logic;

template <class Visitor>
void for_each_line(tristate_ports& ports, Visitor visit) {
  const auto if_bound = [&](tristate_ports::line& port, std::uint32_t bit) {
    if (port.size() != 0) visit(port, bit);
  };
  for (std::size_t line = 0; line < ports.db.size(); ++line) if_bound(ports.db[line], 1U << line);
  if_bound(ports.sda, pin::sda);
  if_bound(ports.sod, pin::sod);
}

template <class Port>
void watch(sc_core::sc_spawn_options& options, Port& port) {
  if (port.size() != 0) options.set_sensitivity(port[0]);
}

/// Watches the control pins, and returns those that are bound.
template <class Ports>
std::uint32_t watch_controls(sc_core::sc_spawn_options& options, Ports& ports) {
  std::uint32_t bound = 0;
  for (const auto& [port, bit] : ports.control_pins()) {
    watch(options, *port);
    if (port->size() != 0) bound |= bit;
  }
  return bound;
}

template <class Ports>
void read_controls(Ports& ports, pin_levels& levels) {
  for (const auto& [port, bit] : ports.control_pins()) {
    add_level(levels, bit,
              port->size() != 0 ? sc_logic{(*port)->read()} : sc_logic{bit == pin::rd});
  }
}

void require_bound(const sc_core::sc_module& module, const bus_spec& spec, std::uint32_t bound) {
  for (const auto& [bit, name] : pins_of(spec)) {
    if (((bound | optional_pins) & bit) != 0) continue;
    SC_REPORT_ERROR(
        "/lcdvp/port-binding",
        concat(module.name(), ": the bus ", spec.kind, " needs its pin ", name).c_str());
  }
}

}  // namespace

pin_levels tristate_ports::read_lines() {
  pin_levels levels;
  for_each_line(*this,
                [&](line& wire, std::uint32_t bit) { add_level(levels, bit, wire->read()); });
  return levels;
}

void tristate_ports::write_lines(const pin_levels& levels, std::uint32_t pins) {
  for_each_line(*this, [&](line& wire, std::uint32_t bit) {
    if ((pins & bit) != 0) wire->write(level_of(levels, bit));
  });
}

void transactor::start(sc_core::sc_spawn_options& options) {
  options.spawn_method();
  options.set_sensitivity(&wake_);
  sc_core::sc_spawn([this] { follow_pins(kernel_time()); }, "follow_pins", &options);
}

four_state_pins::four_state_pins(const sc_core::sc_module_name& module_name, const bus_spec& spec)
    : transactor{module_name, spec} {
  db.init(data_lines(spec.kind));
}

void four_state_pins::end_of_elaboration() {
  sc_core::sc_spawn_options options;
  std::uint32_t bound = watch_controls(options, *this);
  for_each_line(*this, [&](line& wire, std::uint32_t bit) {
    watch(options, wire);
    bound |= bit;
  });
  require_bound(*this, spec_, bound);
  start(options);
}

void four_state_pins::follow_pins(picoseconds now) {
  pin_levels master = driven_by_others(read_lines(), own_);
  read_controls(*this, master);
  decoder_->edge(now, master);

  const pin_levels wanted = one_tick_late(decoder_->chip_levels(now), now, drive_from_);
  if (wanted != own_ || now.count() == 0) write_lines(wanted, chip_pins(spec_));
  // The master may drive the same levels, so releasing the lines need not change the signal.
  if (std::exchange(own_, wanted) != wanted) wake_.notify(sc_core::SC_ZERO_TIME);

  const picoseconds next = next_late_change(*decoder_, now, drive_from_);
  if (next != never) wake_.notify(to_sc_time(next - now));
}

void two_state_pins::end_of_elaboration() {
  sc_core::sc_spawn_options options;
  require_bound(*this, spec_,
                watch_controls(options, *this) | (db_in.size() != 0 ? pin::data : 0) |
                    (sda_in.size() != 0 ? pin::sda : 0));
  watch(options, db_in);
  watch(options, sda_in);
  watch(options, master_oe);
  start(options);
}

void two_state_pins::follow_pins(picoseconds now) {
  pin_levels master{0, pin::data | pin::sda};
  if (db_in.size() != 0) master.high |= db_in->read() & pin::data;
  if (sda_in.size() != 0 && sda_in->read()) master.high |= pin::sda;
  read_controls(*this, master);
  if (master_oe.size() == 0) {
    master = giving_way(spec_, master, decoder_->chip_levels(now));
  } else if (!master_oe->read()) {
    master = without(master, chip_pins(spec_));
  }
  decoder_->edge(now, master);

  const pin_levels chip = decoder_->chip_levels(now);
  if (db_oe.size() != 0) db_oe->write(chip.driven != 0);
  // Outside the valid time the outputs are inverted, so that a master which samples then fails.
  if (chip.driven != 0) last_valid_ = chip.high ^ chip.unknown;
  const std::uint32_t high = chip.driven != 0 ? chip.high : ~last_valid_;
  if (db_out.size() != 0) db_out->write(high & pin::data_of(spec_.kind));
  if (sda_out.size() != 0) sda_out->write((high & pin::serial_output_of(spec_.format)) != 0);

  const picoseconds next = decoder_->next_change(now);
  if (next != never) wake_.notify(to_sc_time(next - now));
}

}  // namespace lcdvp::detail
