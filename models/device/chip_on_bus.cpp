#include "models/device/chip_on_bus.hpp"

#include <algorithm>

#include "models/device/glass_check.hpp"
#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::detail {

chip_on_bus::chip_on_bus(const chip_settings& settings, violation_log& log,
                         bus_observers& observers, bus_record& record, int place)
    : core_{type_of(settings).make(settings)},
      dispatcher_{*core_, log, observers, place},
      record_{record},
      place_{static_cast<std::uint8_t>(place)} {
  core_->start();
  core_->set_log(log);
  core_->set_place(place);
  wire(settings.bus);
  serial_ = bus_.format == serial_format::addressed ? make_addressed_framing(dispatcher_, bus_)
                                                    : make_synchronised_framing(dispatcher_);
  usage_.emplace(*core_, dispatcher_.watch, parallel_);
  dispatcher_.watch.after();
  dispatcher_.meter.note(*core_);
}

void chip_on_bus::wire(bus_kind kind) {
  const chip_settings& settings = core_->settings();
  bus_ = core_->type().bus(kind, core_->inputs().vcc);
  bus_.id = settings.id;
  bus_.chips = settings.chips;
  bus_.unpowered = !core_->power().powered();
  if (core_->type().has_reset_pin)
    bus_.reset = core_->type().reset.has_pull_up ? reset_input::pulled_up : reset_input::plain;
  core_->set_bus(kind);
  parallel_.wire(bus_, settings.unused_db);
}

chip_outputs& chip_on_bus::outputs() {
  if (!outputs_) dispatcher_.follower = &outputs_.emplace(*core_);
  return *outputs_;
}

void chip_on_bus::take_unsaved_from(const chip_on_bus& other) {
  core_->tally = other.core_->tally;
  presets_ = other.presets_;
  std::copy_n(other.dispatcher_.reads, std::size(dispatcher_.reads), dispatcher_.reads);
  glass_wires_.take_those_of(other.glass_wires_);
}

const chip_core& chip_on_bus::core_at(picoseconds now) {
  dispatcher_.advance(std::max(now, core_->now()));
  return *core_;
}

void chip_on_bus::look(picoseconds now) {
  core_at(now);
  dispatcher_.vcc.look(/*last=*/false);
  dispatcher_.watch.conclude(core_->now());
  usage_->glance();
}

void chip_on_bus::finish(picoseconds now) {
  core_at(now);
  dispatcher_.vcc.look(/*last=*/true);
  dispatcher_.watch.finish(core_->now());
}

void chip_on_bus::count_instructions(std::map<std::string, std::uint64_t>& counts) const {
  for (const table_row& row : core_->table_rows())
    counts[std::string{row.title()}] += core_->tally.uses_of(row) + presets_.uses_of(row);
  if (dispatcher_.reads[0] != 0)
    counts[core_->keys() != nullptr ? "key scan data read" : "status"] += dispatcher_.reads[0];
  if (dispatcher_.reads[1] != 0) counts["RAM read"] += dispatcher_.reads[1];
}

void chip_on_bus::conclude(picoseconds now) {
  look(now);
  core_->conclude();
}

void chip_on_bus::set_glass(glass sheet) {
  usage_->set_glass(sheet);
  glass_check check{std::move(sheet), static_cast<int>(core_->wiring().com_pins.size())};
  glass_extent extent = check.extent();
  dispatcher_.watch.set_glass(std::move(extent), std::move(check));
}

void chip_on_bus::change(picoseconds now, const std::function<void(chip_core&)>& how) {
  dispatcher_.advance(now);
  how(*core_);
  dispatcher_.watch.after();
  dispatcher_.meter.note(*core_);
  if (dispatcher_.follower != nullptr) dispatcher_.follower->chip_changed(*core_);
}

void chip_on_bus::change_input(picoseconds now, const std::function<void(chip_core&)>& how) {
  dispatcher_.advance(now);
  how(*core_);
  if (dispatcher_.follower != nullptr) dispatcher_.follower->input_changed(now, how);
}

void chip_on_bus::set_reset(picoseconds now, bool asserted) {
  change(now, [&](chip_core& core) {
    if (asserted) dispatcher_.vcc.before_reset();
    core.set_reset(asserted);
  });
  record_.add(now, asserted ? bus_event::kind::reset_fell : bus_event::kind::reset_rose, place_);
  asserted ? restart_framing() : dispatcher_.tell_if_busy();
}

void chip_on_bus::preset(bool rs, std::uint16_t word) {
  const reporter log = core_->log().value();
  log.mute(true);
  change({}, [&](chip_core& core) {
    std::swap(core.tally, presets_);
    core.write(rs, word);
    std::swap(core.tally, presets_);
    if (!core.free()) core.timer().finish_early(core.now());
  });
  log.mute(false);
  record_.add({}, bus_event::kind::preset, place_, rs, word);
}

void chip_on_bus::assume_free(picoseconds now) {
  change(now, [](chip_core& core) {
    core.timer().finish_early(core.now());
    // The flag fell at some time before, so the pause after that cannot be judged.
    if (core.type().polling.after.count > 0) core.timer().settle_at(core.now());
  });
  record_.add(now, bus_event::kind::freed, place_);
}

void chip_on_bus::set_supply(picoseconds now, const supply_inputs& inputs) {
  change(now, [&](chip_core& core) {
    const volts earlier = core.inputs().vcc;
    dispatcher_.vcc.before_supply(inputs.vcc);
    core.set_supply(inputs);
    dispatcher_.vcc.after_supply(earlier);
  });
  wire(bus_.kind);
  if (core_->ready_at() == never) restart_framing();
}

void chip_on_bus::restart_framing() {
  parallel_.restart();
  serial_->end_frame();
}

void chip_on_bus::list_state(state_list& list) {
  core_->list_state(list);
  if (list.loading()) wire(bus_.kind);
  list.add_part("parallel", [&] { parallel_.list_state(list); });
  list.add_part("serial", [&] { serial_->list_state(list); });
  list.add("latch read", bus_.latch_read);
  list.add_part("current", [&] { dispatcher_.meter.list_state(list); });
  dispatcher_.watch.list_state(list);
  list.add_part("VCC watch", [&] { dispatcher_.vcc.list_state(list); });
  list.add_part("usage", [&] {
    usage_->list_state(list);
    parallel_.list_history(list);
  });
  if (list.loading() && dispatcher_.follower != nullptr) {
    dispatcher_.follower->chip_replaced(*core_);
  }
}

inline void chip_on_bus::take_write(picoseconds stamp, bool rs, std::uint16_t data) {
  record_.add(stamp, bus_event::kind::write, place_, rs, data);
  parallel_.write(rs, data);
}

void chip_on_bus::write_cycle(picoseconds now, bool rs, std::uint16_t data) {
  dispatcher_.advance(now);
  if (seldom(faults_ != nullptr)) {
    take_faulty_cycle(faults_->last_sent = data | (rs ? pin::rs : 0));
  } else {
    take_write(now, rs, data);
  }
}

std::uint16_t chip_on_bus::read_cycle(picoseconds now, bool rs) {
  dispatcher_.advance(now);
  // In a read, the master leaves the data lines to the chip's pull-ups.
  return faults_ != nullptr
             ? take_faulty_cycle(pin::data_of(bus_.kind) | pin::rw | (rs ? pin::rs : 0))
             : take_read(rs);
}

std::uint16_t chip_on_bus::as_driven(std::uint16_t lines) const {
  return bus_.unpowered ? pin::data_of(bus_.kind) : lines;
}

std::uint16_t chip_on_bus::take_read(bool rs) {
  record_.add_read(core_->stamp(), place_, rs);
  bus_.latch_read = rs && core_->peek(rs).fills_latch;
  if (!bus_.write_only) return as_driven(parallel_.read(rs));
  core_->read(rs);
  return 0;
}

std::uint16_t chip_on_bus::take_faulty_cycle(std::uint32_t levels) {
  const std::uint32_t lines = pin::data_of(bus_.kind);
  const std::uint32_t strobe = !is_80_system(bus_.kind)  ? enable_
                               : (levels & pin::rw) != 0 ? pin::rd
                                                         : pin::wr;
  const std::uint32_t seen = faults_->at_chip(levels);
  const bool rs = (seen & pin::rs) != 0;
  std::uint32_t answer = lines;
  for (int left = faults_->strobes_seen(strobe); left > 0; --left) {
    if ((seen & pin::rw) != 0) {
      answer = take_read(rs);
    } else {
      take_write(core_->stamp(), rs, seen & lines);
    }
  }
  return faults_->at_master(answer) & lines;
}

void chip_on_bus::select(picoseconds now, bool selected) {
  dispatcher_.advance(now);
  if (!selected && (faults_ == nullptr || faults_->at_chip(pin::cs) & pin::cs))
    serial_->end_frame();
}

std::optional<bool> chip_on_bus::as_master_sees(std::optional<bool> sent) const {
  if (bus_.unpowered) return std::nullopt;
  if (faults_ == nullptr || !sent) return sent;
  const std::uint32_t line = pin::serial_output_of(bus_.format);
  return (faults_->at_master(*sent ? line : 0) & line) != 0;
}

std::optional<bool> chip_on_bus::serial_output(picoseconds now) {
  dispatcher_.advance(now);
  return as_master_sees(serial_->output());
}

std::optional<bool> chip_on_bus::shift(picoseconds now, bool input) {
  dispatcher_.advance(now);
  if (faults_ == nullptr) return as_master_sees(serial_->shift(input));
  const std::optional<bool> sent = as_master_sees(serial_->output());
  faults_->last_sent = input ? pin::sda : 0;
  for (int left = faults_->strobes_seen(pin::scl); left > 0; --left)
    serial_->shift((faults_->at_chip(faults_->last_sent) & pin::sda) != 0);
  return sent;
}

std::uint16_t chip_on_bus::peek_cycle(picoseconds now, bool rs) {
  core_at(now);
  return as_driven(parallel_.peek(rs));
}

}  // namespace lcdvp::detail
