#include "models/core/chip_core.hpp"

#include <utility>

#include "models/core/power/drive_dc.hpp"

namespace lcdvp::detail {
namespace {

constexpr auto never_reset = [] {
  return finding{"the chip was written to, but RESET* has not been low since power-on",
                 "it has no power-on reset, so its registers start with any value",
                 "Pin Functions"};
};

}  // namespace

chip_core::chip_core(const chip_type& type, const chip_settings& settings, std::vector<ram> rams)
    : rams_{std::move(rams)},
      bus_{settings.bus},
      type_{&type},
      wiring_{std::make_shared<chip_wiring>(chip_wiring{settings, pins_of_one_chip(settings)})},
      inputs_{settings.vcc, settings.vci, settings.vlcd, std::nullopt} {
  if (type.ladder_on_board) inputs_.contrast = settings.ladder.contrast;
  if (!type.has_booster) inputs_.v0 = settings.v0;
  clock_.retune(now_, actual_clock(), false);
}

finding chip_core::placed(finding words) const {
  if (settings().chips > 1) words.message.insert(0, concat("on chip ", place_ + 1, ", "));
  return words;
}

void chip_core::set_observer(usage_observer* observer) {
  link_.observer = observer;
  for (ram& memory : rams_) memory.set_observer(observer);
}

hertz chip_core::nominal_clock() const {
  const std::optional<ohms>& rf = settings().rf;
  return inputs_.clock.value_or(rf ? type_->rf.at(*rf, inputs_.vcc) : settings().fosc);
}

hertz chip_core::actual_clock() const {
  const corner part = settings().corner;
  if (inputs_.clock || settings().external_clock || part == corner::typ) return nominal_clock();
  const range<double>& spread = type_->oscillator_spread;
  return nominal_clock() * (part == corner::slow ? spread.min : spread.max);
}

void chip_core::start() {
  cycle_.start(*this);
  obey(reset_circuit_.start(reset_moment_now()));
}

void chip_core::set_reset(bool asserted) {
  if (asserted && !type_->is_below_range(inputs_.vcc)) cycle_.end_rise();
  obey(reset_circuit_.set_pin(reset_moment_now(), asserted));
}

void chip_core::set_supply(const supply_inputs& inputs) {
  const volts earlier_vcc = std::exchange(inputs_, inputs).vcc;
  if (const hertz frequency = actual_clock(); frequency != clock_.frequency()) {
    // The power-on reset is not counted in clocks.
    if (!reset_circuit_.in_power_on_reset(now_)) {
      timer_.stretch_rest(now_, clock_.frequency() / frequency);
    }
    clock_.retune(now_, frequency, clock_.running());
  }
  derive();
  changed();
  if (!at_start()) {
    const bool comes_up = cycle_.follow(*this, earlier_vcc);
    obey(reset_circuit_.follow_vcc(reset_moment_now(), comes_up));
  } else if (inputs_.vcc != earlier_vcc || inputs_.clock) {
    start();  // Signals take their first values during time zero.
  }
}

void chip_core::set_bus(bus_kind kind) {
  bus_.kind = kind;
  derive();
}

drive_phase chip_core::phase(const scan_position& at) const {
  if (!type_->turns_within_line) return {raster().polarity(at), at.line_end};
  const std::int64_t middle = at.line_end - shape().line_clocks / 2;
  return clock_.count_at(now_) < middle ? drive_phase{1, middle} : drive_phase{0, at.line_end};
}

picoseconds chip_core::reset_pulse() const {
  return std::max(type_->reset.pulse, clock_.duration(type_->reset.pulse_clocks));
}

reset_moment chip_core::reset_moment_now() const {
  const reset_facts& facts = type_->reset;
  reset_moment moment{now_, stamp_, inputs_.vcc, settings().head_start};
  moment.oscillates = clock_.running();
  moment.busy_since = timer_.busy_since();
  moment.shortest_pulse = reset_pulse();
  moment.initialisation = clock_.duration(facts.initialisation);
  moment.oscillator_start_up = facts.start_up;
  if (facts.power_on) moment.power_on_reset = facts.power_on(*this);
  return moment;
}

void chip_core::obey(const reset_order& order) {
  if (order.depth >= reset_depth::memory) {
    for (ram& memory : rams_) memory.scramble();
  }
  if (order.depth >= reset_depth::oscillator) run_oscillator(true);
  if (order.depth >= reset_depth::registers) {
    reset();
    note(usage_event::registers_reset);
    changed();
  }
  if (order.short_pulse) {
    report(rules::bus_timing, "tRES", [&] {
      return finding{concat("RESET* was low for ", *order.short_pulse, " (tRES)"),
                     concat("tRES must be at least ", reset_pulse()), "Reset Timing",
                     "Hold RESET* low for longer."}
          .measuring(*order.short_pulse, reset_pulse());
    });
  }
  if (order.activity.empty()) return;
  timer_.initialise(order.activity, order.since, order.until);
  changed();
}

void chip_core::judge_first_write() {
  if (reset_circuit_.take_first_write(settings().head_start.has_value()))
    report(rules::missing_reset, "", never_reset);
  changed();
}

amperes chip_core::supply_current() const {
  if (!reset_circuit_.powered()) return {};
  const current_facts& typical = type_->current;
  const amperes lcd = offers().supply->current(inputs_);
  if (!clock_.running()) return typical.standby + lcd;
  return mode().logic_current * (inputs_.vcc / typical.vcc) * (clock_.frequency() / typical.fosc) +
         lcd;
}

void chip_core::find_conditions(conditions& found) const {
  if (!reset_circuit_.powered()) return find_conditions_without_power(found);
  // A low VCC drags all else out of range too, and is judged by a `vcc_watch`.
  if (type_->is_below_range(inputs_.vcc)) return;
  require_within(found, "VCC", inputs_.vcc, type_->vcc, type_->cites.dc);
  if (const hertz fosc = nominal_clock(); fosc != stopped_clock)
    require_within(found, "fosc", fosc, type_->external_clock, type_->cites.clock);
  if (reset_circuit_.is_pulse_overdue()) found.add(rules::missing_reset, "", 48h, never_reset);
  find_dc(*this, found);
  check_logic_level(found);
  find_own_conditions(found);
}

void chip_core::check_logic_level(conditions& found) const {
  constexpr volts above_vcc{0.3}, rounding{1e-9};
  const volts high = settings().logic.value_or(inputs_.vcc);
  const range<volts> allowed{type_->input_high(inputs_.vcc), inputs_.vcc + above_vcc};
  const bool low = high < allowed.min - rounding;
  if (!low && high <= allowed.max + rounding) return;
  found.add(rules::logic_level, low ? "VIH" : "Vt", an_instant, [&] {
    return finding{concat("the host's high level is ", high, ", with VCC at ", inputs_.vcc),
                   low ? concat("VIH is at least ", allowed.min)
                       : concat("no input may be above ", allowed.max),
                   low ? type_->cites.dc : type_->cites.ratings}
        .measuring(high, low ? allowed.min : allowed.max);
  });
}

void chip_core::list_state(state_list& list) {
  list.add_time("now", now_);
  list.add_time("timestamp", stamp_);
  list.require(stamp_ <= now_, "the timestamp is not after now");
  list.add_part("inputs", [&] { inputs_.list_state(list); });
  list.add_part("power cycle", [&] { cycle_.list_state(list); });
  list.add_part("reset", [&] { reset_circuit_.list_state(list); });
  list.add_part("oscillator", [&] { clock_.list_state(list, actual_clock()); });
  list.add_part("timer", [&] { timer_.list_state(list); });
  list_own_state(list);
  for (ram& memory : rams_) memory.list_state(list);
  if (list.loading()) {
    derive();
    changed();
  }
  list.add_part("scan", [&] { scan_.list_state(list, clock_.count_at(now_)); });
}

}  // namespace lcdvp::detail
