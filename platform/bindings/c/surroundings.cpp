// Changes what is round a device's chip: its reset, keys, supplies and glass.
#include "models/seam/side_pins.hpp"
#include "platform/bindings/c/handle.hpp"
#include "platform/input/input_error.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

struct adjustment {
  std::string_view name;
  void (*apply)(device& lcd, picoseconds now, double value);
};

constexpr adjustment adjustments[] = {
    {"vcc", [](device& lcd, picoseconds now, double value) { lcd.set_vcc(now, {value}); }},
    {"vci", [](device& lcd, picoseconds now, double value) { detail::set_vci(lcd, now, {value}); }},
    {"vlcd",
     [](device& lcd, picoseconds now, double value) { detail::set_vlcd(lcd, now, {value}); }},
    {"v0", [](device& lcd, picoseconds now, double value) { lcd.set_v0(now, {value}); }},
    {"contrast",
     [](device& lcd, picoseconds now, double value) { lcd.set_contrast(now, {value}); }},
    {"temperature",
     [](device& lcd, picoseconds now, double value) { lcd.set_temperature(now, value); }},
    {"backlight",
     [](device& lcd, picoseconds /*now*/, double value) { lcd.set_backlight(value != 0); }},
};

}  // namespace

int lcdvp_set_reset(lcdvp_device* lcd, int64_t now, bool asserted) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    self.device.set_reset(self.reach(now), asserted);
    self.note_change(now);
  });
}

int lcdvp_set_key(lcdvp_device* lcd, int64_t now, int strobe, int input, bool pressed) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    pressed ? self.device.press(self.reach(now), strobe, input)
            : self.device.release(self.reach(now), strobe, input);
  });
}

int lcdvp_adjust(lcdvp_device* lcd, int64_t now, const char* name, double value) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const std::size_t place =
        platform::choose("quantity", required(name, "the name"), platform::names_of(adjustments));
    adjustments[place].apply(self.device, self.reach(now), value);
    self.note_change(now);
  });
}

int lcdvp_inject_fault(lcdvp_device* lcd, const char* fault) {
  return with_handle(
      lcd, [&](lcdvp_device& self) { self.device.inject_fault(required(fault, "the fault")); });
}

int lcdvp_clear_faults(lcdvp_device* lcd) {
  return with_handle(lcd, [](lcdvp_device& self) { self.device.clear_faults(); });
}
