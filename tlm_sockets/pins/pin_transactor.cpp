// For sc_spawn, which needs no SC_HAS_PROCESS in any version of SystemC.
#ifndef SC_INCLUDE_DYNAMIC_PROCESSES
#endif

#include <lcdvp/pin_transactor.hpp>

#include <algorithm>

namespace lcdvp::detail {
namespace {

using sc_dt::sc_logic;

void put(pin_levels& levels, std::uint32_t bit, const sc_logic& value) {
  if (value != sc_dt::SC_LOGIC_Z) levels.driven |= bit;
  if (value == sc_dt::SC_LOGIC_1) levels.high |= bit;
  if (value == sc_dt::SC_LOGIC_X) levels.unknown |= bit;
}

sc_logic level_of(const pin_levels& levels, std::uint32_t bit) {
  if ((levels.driven & bit) == 0) return sc_dt::SC_LOGIC_Z;
  if ((levels.unknown & bit) != 0) return sc_dt::SC_LOGIC_X;
  return sc_logic{(levels.high & bit) != 0};
}

sc_logic level_of(const transactor_68::optional_input& port) {
  return port.size() > 0 ? port->read() : sc_dt::SC_LOGIC_0;
}

}  // namespace

void transactor_68::connect(const bus_spec& spec, bus_target& target, violation_log& log) {
  decoder_ = make_pin_decoder(spec, target, log);
  db.init(data_lines(spec.kind));

  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.set_sensitivity(&wake_);
  for (auto* port : std::initializer_list<sc_core::sc_port_base*>{&rs, &e, &rw, &cs_n}) {
    options.set_sensitivity(port);
  }
  for (auto& line : db) options.set_sensitivity(&line);
  sc_core::sc_spawn([this] { follow_pins(); }, "follow_pins", &options);
}

void transactor_68::follow_pins() {
  const picoseconds now = to_picoseconds(sc_core::sc_time_stamp());
  decoder_->edge(now, master_levels());

  // The chip's X would hide a master that has not let go, so it starts one tick of time late.
  const pin_levels levels = decoder_->chip_levels(now);
  drive_from_ = levels.driven == 0 ? never : std::min(drive_from_, now + picoseconds{1});
  drive(now < drive_from_ ? pin_levels{} : levels);

  const picoseconds next =
      std::min(decoder_->next_change(now), now < drive_from_ ? drive_from_ : never);
  if (next != never) wake_.notify(to_sc_time(next - now));
}

pin_levels transactor_68::master_levels() const {
  pin_levels levels;
  put(levels, pin::rs, rs.read());
  put(levels, pin::e, e.read());
  put(levels, pin::rw, level_of(rw));
  put(levels, pin::cs, level_of(cs_n));
  // A line that shows just what this module drives is taken to have no other driver.
  const pin_levels own = own_.value_or(pin_levels{});
  for (std::size_t line = 0; line < db.size(); ++line) {
    const sc_logic& value = db[line].read();
    if (value != level_of(own, 1U << line)) put(levels, 1U << line, value);
  }
  return levels;
}

void transactor_68::drive(pin_levels levels) {
  if (own_ == levels) return;
  own_ = levels;
  for (std::size_t line = 0; line < db.size(); ++line) db[line].write(level_of(levels, 1U << line));
  // Letting go may uncover the master's drive without changing the signal.
  wake_.notify(sc_core::SC_ZERO_TIME);
}

}  // namespace lcdvp::detail
