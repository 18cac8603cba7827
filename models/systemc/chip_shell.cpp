#include "models/systemc/chip_shell.hpp"

#include <cmath>

#include "models/device/hints/link_hints.hpp"
#include "models/seam/side_pins.hpp"

namespace lcdvp::detail {
namespace {

std::array<optional_in<double>*, 5> taps_of(controller& ports) {
  return {&ports.v1, &ports.v2, &ports.v3, &ports.v4, &ports.v5};
}

/// An open pin carries NaN, and counts as 0 V.
volts level_on(optional_in<double>& port) {
  const double level = port->read();
  return {std::isfinite(level) ? level : 0};
}

}  // namespace

chip_shell::chip_shell(controller& ports, running_board& lcd) : ports_{ports}, board_{lcd} {
  for (chip_on_bus& chip : lcd.chips()) outputs_.emplace_back(chip);
  lcd.log().set_sink([this](const violation& broken) { report(broken); });
  lcd.observers().first_late_access.add([this](picoseconds lag) { report_late_access(lag); });
  lcd.observers().first_cut_beat.add([this] { report_cut_beat(); });
  supply_outputs_ = rail_ports(ports.rails);
}

void chip_shell::report(const violation& broken) const {
  if (broken.waived) return;
  constexpr sc_core::sc_severity mapped[] = {sc_core::SC_INFO, sc_core::SC_WARNING,
                                             sc_core::SC_ERROR};
  const std::string type = "/lcdvp/" + broken.rule;
  const std::string message = concat(ports_.name(), ": ", to_string(broken));
  sc_core::sc_report_handler::report(
      maps_severities ? mapped[static_cast<int>(broken.level)] : sc_core::SC_WARNING, type.c_str(),
      message.c_str(), __FILE__, __LINE__);
}

void chip_shell::report_late_access(picoseconds lag) const {
  const std::string message =
      concat(ports_.name(), ": an access has a timestamp ", lag,
             " before the latest one, so no timing rule is checked for it. Keep the initiators in "
             "step; late_accesses() counts all such accesses");
  SC_REPORT_INFO("/lcdvp/late-access", message.c_str());
}

void chip_shell::report_cut_beat() const {
  const hint cut = cut_beats_hint(board_).value();
  const std::string message = concat(ports_.name(), ": ", cut.message, ". ", cut.advice);
  SC_REPORT_INFO("/lcdvp/beats-cut", message.c_str());
}

void chip_shell::refuse_unless(bool chip_has_pin, const sc_core::sc_port_base& port,
                               int bindings) const {
  if (chip_has_pin || bindings == 0) return;
  const std::string message =
      concat(port.name(), " is bound, but the ", ports_.chip().title, " has no such pin");
  SC_REPORT_ERROR("/lcdvp/port-binding", message.c_str());
}

void chip_shell::check_bindings() const {
  const chip_type& type = board_.type();
  refuse_unless(type.has_vci_pin, ports_.vci, ports_.vci.size());
  refuse_unless(!type.has_booster, ports_.v0, ports_.v0.size());
  refuse_unless(type.takes_external_levels, ports_.v1, ports_.v1.size());
  int taps = 0;
  for (const auto* tap : taps_of(ports_)) taps += tap->size();
  if (taps == 0 || taps == 5) return;
  SC_REPORT_ERROR("/lcdvp/port-binding",
                  concat(ports_.name(), ": bind all of v1 to v5, or none").c_str());
}

void chip_shell::end_of_elaboration() {
  board_.follow_bound_sockets();
  check_bindings();
  for (const auto& step : wiring_steps_) step();
  std::vector<optional_in<double>*> supplies{&ports_.vcc, &ports_.vci, &ports_.vlcd, &ports_.v0};
  for (auto* tap : taps_of(ports_)) supplies.push_back(tap);
  follow(supplies, "follow_supply", [this] { take_supply(); });
  follow(std::array{&ports_.reset_n}, "follow_reset",
         [this] { board_.set_reset(kernel_time(), !ports_.reset_n->read()); });
  follow_clock();
  add_supply_group(outputs(), std::move(supply_outputs_));
  add_scan_group(outputs(), ports_.com, ports_.seg);
  for (output_driver& driver : outputs_) driver.end_of_elaboration();
}

void chip_shell::take_inputs_again() {
  for (const auto& take : input_takers_) take();
  if (external_clock_) take_clock(*external_clock_);
}

void chip_shell::take_supply() {
  supply_inputs inputs = board_.inputs();
  if (ports_.vcc.size() != 0) inputs.vcc = level_on(ports_.vcc);
  if (ports_.vci.size() != 0) inputs.vci = level_on(ports_.vci);
  if (ports_.vlcd.size() != 0) inputs.vlcd = level_on(ports_.vlcd);
  if (ports_.v0.size() != 0 && inputs.v0) inputs.v0 = level_on(ports_.v0);
  const auto taps = taps_of(ports_);
  for (std::size_t tap = 0; tap < taps.size(); ++tap) {
    if (taps[tap]->size() == 0) continue;
    if (!inputs.taps) inputs.taps.emplace();
    (*inputs.taps)[tap] = level_on(*taps[tap]);
  }
  board_.set_supply(kernel_time(), inputs);
}

void chip_shell::take_clock(hertz frequency) {
  board_.set_clock(kernel_time(), external_clock_.emplace(frequency));
}

void chip_shell::follow_clock() {
  if (ports_.osc1.size() == 0) return;
  if (const auto* clock = dynamic_cast<const sc_core::sc_clock*>(ports_.osc1[0])) {
    return take_clock({1 / clock->period().to_seconds()});
  }
  const auto measure = [this, timeout = to_sc_time(longest_clock_period), rose = never]() mutable {
    const sc_core::sc_event& rise = ports_.osc1->posedge_event();
    if (sc_core::timed_out() && !ports_.osc1->posedge()) {
      rose = never;
      take_clock(stopped_clock);
      return sc_core::next_trigger(rise);
    }
    if (ports_.osc1->posedge()) {
      const picoseconds now = kernel_time();
      if (rose < now) take_clock({1 / in_seconds(now - rose)});
      rose = now;
    }
    sc_core::next_trigger(timeout, rise);
  };
  spawn_method("follow_clock", {}, measure);
}

const sc_core::sc_event& chip_shell::frame_event() {
  if (!frame_began_) add_frame_group(outputs(), frame_began_.emplace());
  return *frame_began_;
}

}  // namespace lcdvp::detail
