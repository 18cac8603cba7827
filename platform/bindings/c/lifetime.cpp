#include <fmt/core.h>

#include <algorithm>

#include "models/core/chip_type.hpp"
#include "models/seam/side_pins.hpp"
#include "platform/bindings/c/handle.hpp"
#include "platform/input/backpack_options.hpp"
#include "platform/input/board_file.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

/// The program takes these as options, so they are no settings of a board file.
struct further_settings {
  link_wiring link;
  std::optional<backpack_wiring> outputs;
  bool i2c = false, history = false;

  bool take(std::string_view setting, board& lcd_board) {
    if (platform::skip(setting, "corner=")) {
      lcd_board.corner =
          static_cast<corner>(platform::choose("corner", setting, {"slow", "typ", "fast"}));
    } else if (platform::skip(setting, "backpack=")) {
      link = platform::with_location("backpack", [&] { return platform::parse_backpack(setting); });
    } else if (platform::skip(setting, "backpack_pins=")) {
      outputs = platform::with_location("backpack_pins",
                                        [&] { return platform::parse_backpack_pins(setting); });
    } else if (platform::skip(setting, "history=")) {
      history = platform::choose("history", setting, {"off", "on"}) == 1;
    } else if (const std::string lower = platform::lower_case(setting);
               lower.rfind("bus=", 0) == 0) {
      return i2c = lower.substr(4) == i2c_bus;
    } else {
      return false;
    }
    return true;
  }
};

void require_own_i2c(const board& module) {
  const detail::chip_type& chip = detail::type_named(module.chip);
  if (chip.takes_i2c()) return;
  throw std::invalid_argument{
      fmt::format("the {} has no bus i2c; {}", chip.title,
                  std::count(chip.buses.begin(), chip.buses.end(), bus_kind::m68_4) != 0
                      ? "for a backpack on I2C, give the setting backpack=27"
                      : "only a chip whose serial start byte is an address has that")};
}

void keep_history(lcdvp_device& self, const link_wiring& wiring) {
  device& lcd = self.device;
  platform::history_view view{lcd.board().glass,
                              [&lcd](picoseconds now) { return detail::exposure_at(lcd, now); },
                              [&lcd](picoseconds now) { return lcd.text(now); },
                              [&self](picoseconds when, std::function<void()> action) {
                                self.agenda.schedule(when, std::move(action));
                              }};
  self.history = std::make_unique<platform::history_keeper>(lcd, std::move(view), /*shares=*/1);
  detail::link_taps taps;
  taps.on_pins = [&self](picoseconds time, detail::bus_side side, pin_levels levels) {
    self.history->pins_changed(time, side, levels);
  };
  detail::connect(lcd, wiring, std::move(taps)).power_up();
}

}  // namespace

lcdvp_device::lcdvp_device(const board& module, const link_wiring& wiring)
    : device{module, wiring} {
  device.log().set_origin_source(&origins);
  device.log().set_waiver([this](std::string_view name, std::string_view symbol, picoseconds when) {
    return platform::any_covers(waivers, name, symbol, when);
  });
}

lcdvp_device* lcdvp_open(const char* board, const char* const* settings) {
  return guarded([&] {
    lcdvp::board module = platform::load_board(required(board, "the board"));
    const bus_kind own_bus = module.bus;
    further_settings further;
    for (; settings != nullptr && *settings != nullptr; ++settings) {
      if (!further.take(*settings, module)) platform::apply_setting(module, *settings, {});
    }
    if (further.outputs && !further.link.has_backpack())
      throw std::invalid_argument{"backpack_pins needs a backpack, as in backpack=27"};
    if (further.link.has_backpack() && module.bus != own_bus && module.bus != bus_kind::m68_4)
      throw std::invalid_argument{"a backpack makes the bus 68-4, so leave the setting bus out"};
    // A backpack has I2C wires too, whatever lies behind it.
    if (further.i2c && further.link.kind == link_kind::hc595)
      throw std::invalid_argument{"a 74HC595 is not an I2C device, so leave the setting bus out"};
    if (further.i2c && !further.link.has_backpack()) {
      require_own_i2c(module);
      further.link.kind = link_kind::i2c;
    }
    further.link.outputs = further.outputs.value_or(further.link.outputs);
    auto opened = std::make_unique<lcdvp_device>(module, further.link);
    if (further.history) keep_history(*opened, further.link);
    return opened.release();
  });
}

void lcdvp_close(lcdvp_device* lcd) { delete lcd; }

const lcdvp_info* lcdvp_describe(lcdvp_device* lcd) {
  return with_handle(lcd, [](lcdvp_device& self) {
    const device& shown = self.device;
    self.returned.info = {shown.board().name.c_str(),
                          shown.board().chip.c_str(),
                          self.keep(std::string{bus_name(shown)}),
                          data_lines(shown.bus().kind),
                          shown.bus().word_bits,
                          shown.board().chips,
                          wired_pins(shown),
                          shown.reset_pulse().count(),
                          std::max(shown.ready_at(), picoseconds{}).count(),
                          wired_inputs(shown),
                          detail::outputs_of(shown.chip())};
    return &self.returned.info;
  });
}

const uint8_t* lcdvp_save(lcdvp_device* lcd, int64_t now, size_t* size) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    detail::let_time_pass(self.device, self.reach(now));
    std::vector<std::uint8_t> bytes = self.device.save();
    *required(size, "size") = bytes.size();
    return self.keep(std::move(bytes));
  });
}

int64_t lcdvp_load(lcdvp_device* lcd, const uint8_t* bytes, size_t size) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    required(bytes, "bytes");
    self.device.load({bytes, bytes + size});
    self.master.reset();
    self.reads.clear();
    self.pins.last_edge = {};
    self.pins.drive_from = never;
    self.inputs.clock_rose.reset();
    self.inputs.clock_stops_at = never;
    return detail::latest_time(self.device).count();
  });
}
