// The pins that are no part of the bus.
#include "models/seam/side_pins.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "platform/bindings/c/handle.hpp"
#include "tlm_sockets/pins/pin_names.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;
namespace output = detail::output;
using detail::high_pins;
using detail::low_pins;

static_assert(LCDVP_KST == output::kst && LCDVP_PORTS == output::port &&
              LCDVP_IRQ_N == output::irq && LCDVP_CL1 == output::cl1 && LCDVP_CL2 == output::cl2 &&
              LCDVP_D == output::d && LCDVP_M == output::m && LCDVP_COMD == output::comd);

namespace {

// One action serves many edges, since it looks again if the clock has gone on meanwhile.
void watch_for_stop(lcdvp_device& self) {
  self.agenda.schedule(self.inputs.clock_stops_at, [&self, due = self.inputs.clock_stops_at] {
    if (self.inputs.clock_stops_at == never) return;
    if (self.inputs.clock_stops_at != due) return watch_for_stop(self);
    self.inputs.clock_stops_at = never;
    self.inputs.clock_rose.reset();
    detail::set_clock(self.device, due, never);
  });
}

void expect_rise(lcdvp_device& self, picoseconds now) {
  const picoseconds due = now + detail::longest_clock_period + picoseconds{1};
  if (std::exchange(self.inputs.clock_stops_at, due) == never) watch_for_stop(self);
}

void follow_osc1(lcdvp_device& self, picoseconds now, pin_levels before, pin_levels levels) {
  if ((levels.driven & ~before.driven & LCDVP_OSC1) != 0) expect_rise(self, now);
  if ((low_pins(before) & high_pins(levels) & LCDVP_OSC1) == 0) return;
  const std::optional<picoseconds> rose = std::exchange(self.inputs.clock_rose, now);
  if (rose && *rose < now) detail::set_clock(self.device, now, now - *rose);
  expect_rise(self, now);
}

}  // namespace

std::uint32_t bindings::wired_inputs(const device& lcd) {
  const bool scans = lcd.chip().scans_keys && lcd.bus().kind == bus_kind::serial;
  return LCDVP_OSC1 | (scans ? LCDVP_KIN | LCDVP_RS : 0);
}

int lcdvp_set_inputs(lcdvp_device* lcd, int64_t now, lcdvp_levels inputs) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const picoseconds time = self.reach(now);
    const pin_levels levels = detail::without(from_c(inputs), ~wired_inputs(self.device));
    const pin_levels before = std::exchange(self.inputs.levels, levels);
    follow_osc1(self, time, before, levels);
    if (((low_pins(before) ^ low_pins(levels)) & LCDVP_KIN) != 0)
      detail::pull_key_inputs(self.device, time, low_pins(levels) & LCDVP_KIN);
    const std::uint32_t arrived =
        (low_pins(levels) & ~low_pins(before)) | (high_pins(levels) & ~high_pins(before));
    if ((arrived & LCDVP_RS) != 0)
      detail::set_standby_keys(self.device, time, (levels.high & LCDVP_RS) != 0);
  });
}

int64_t lcdvp_get_outputs(lcdvp_device* lcd, int64_t now, uint32_t wanted, uint32_t* high) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    required(high, "high");
    if (const std::uint32_t lacking = wanted & ~detail::outputs_of(self.device.chip())) {
      throw std::invalid_argument{
          fmt::format("the {} has no {}", self.device.chip().title,
                      (lacking & output::of_keys) != 0        ? "KST, PORT or IRQ* pins"
                      : lacking == output::comd               ? "COMD pin"
                      : (lacking & output::of_extension) != 0 ? "pins for extension drivers"
                                                              : "such output")};
    }
    const detail::digital_levels levels =
        detail::output_levels_of(self.device, self.reach(now), wanted);
    *high = levels.high;
    return levels.next_change.count();
  });
}

int lcdvp_volts(lcdvp_device* lcd, int64_t now, const char* pin, double* volts) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    *required(volts, "volts") =
        self.device.voltage(self.reach(now), required(pin, "the pin")).value;
  });
}

const lcdvp_voltages* lcdvp_all_volts(lcdvp_device* lcd, int64_t now) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    auto& kept = self.returned;
    if (kept.pins.empty()) {
      kept.pins = detail::analogue_pins_of(self.device);
      for (const std::string& name : kept.pins) kept.pin_names.push_back(name.c_str());
    }
    const picoseconds next = detail::voltages_of(self.device, self.reach(now), kept.volts);
    kept.voltages = {kept.volts.size(), kept.pin_names.data(), kept.volts.data(), next.count()};
    return &kept.voltages;
  });
}
