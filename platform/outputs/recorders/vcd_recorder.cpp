#include <lcdvp/fan_out.hpp>

#include <fmt/format.h>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"
#include "platform/outputs/recorders/recorders.hpp"
#include "platform/outputs/recorders/vcd_writer.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::platform {
namespace {

using detail::kernel_time;

// No bus cycle reaches further back than this from its last edge.
constexpr picoseconds longest_cycle = 100us;
// An I2C byte is drawn once it is over, and this one has a clock of 100 Hz.
constexpr picoseconds longest_byte = 100ms;

class vcd_recorder final : public recorder {
 public:
  vcd_recorder(output_file& file, range<picoseconds> window, const board& lcd_board)
      : writer_{file, window} {
    const chip_info chip = extended_chip(lcd_board);
    add_bus(chip, lcd_board);
    add_supplies(chip);
    add_drive(chip);
  }

  void choose_signals(std::string_view list, bool has_wires) {
    for (const std::string_view word : split(list, ',')) {
      const std::string wanted = lower_case(trimmed(word));
      bool found = false;
      for (signal_choice& each : signal_choices_) {
        if (each.group != wanted && lower_case(each.name) != wanted) continue;
        if (!has_wires && (each.group == "com" || each.group == "seg")) {
          throw input_error{"COM and SEG are recorded only with --drive pin"};
        }
        found = each.chosen = true;
      }
      if (!found) throw input_error{unknown_choice("signal", trimmed(word), choices())};
    }
  }

  void attach(any_display& lcd, time_keeper& /*time*/) override {
    for (const signal_choice& each : signal_choices_) {
      if (each.chosen && each.connect) each.connect(lcd, writer_.declare(each.name, each.real));
    }
    reset_changed({}, true);
  }

  bool wants_pins() const override { return !pins_.empty(); }

  void pins_changed(picoseconds time, bus_side side, pin_levels levels) override {
    pin_levels& known = sides_[static_cast<int>(side)];
    const std::uint32_t moved = (known.high ^ levels.high) | (known.driven ^ levels.driven) |
                                (known.unknown ^ levels.unknown);
    known = levels;
    const pin_levels& other = sides_[1 - static_cast<int>(side)];
    for (const auto& [bit, variable] : pins_) {
      if ((moved & bit) == 0) continue;
      const char own = level_of(levels, bit);
      const char others = level_of(other, bit);
      record_change(time, variable,
                    own == 'z'                       ? others
                    : others == 'z' || others == own ? own
                                                     : 'x');
    }
  }

  link_listener follow_link(std::uint32_t pins) override {
    std::vector<std::pair<std::uint32_t, int>> wires;
    // I2C that leads to the chip itself is on the pins of its serial bus.
    for (const auto& each : pins_) {
      if ((each.first & pins & (pin::scl | pin::sda)) != 0) wires.push_back(each);
    }
    for (const signal_choice& each : signal_choices_) {
      if (each.chosen && (each.link_pin & pins) != 0)
        wires.emplace_back(each.link_pin, writer_.declare(each.name, false));
    }
    if (wires.empty()) return nullptr;
    lag_ = longest_byte;
    return [this, wires](picoseconds time, pin_levels levels) {
      for (const auto& [bit, variable] : wires)
        record_change(time, variable, level_of(levels, bit));
    };
  }

  void reset_changed(picoseconds time, bool level) override {
    if (reset_) record_change(time, *reset_, level ? '1' : '0');
  }

  void finish(picoseconds end) override { writer_.finish(end); }

 private:
  struct signal_choice {
    std::string group;
    std::string name;
    bool real;
    std::function<void(any_display&, int variable)> connect;
    std::uint32_t link_pin =
        0;  ///< A backpack's wire has no `connect`, and is there only with one.
    bool chosen = false;
  };

  static char level_of(const pin_levels& levels, std::uint32_t bit) {
    if ((levels.driven & bit) == 0) return 'z';
    return (levels.unknown & bit) != 0 ? 'x' : (levels.high & bit) != 0 ? '1' : '0';
  }

  void record_change(picoseconds time, int variable, double value) {
    writer_.change(time, variable, value);
    writer_.write_until(kernel_time() - lag_);
  }

  template <class T>
  void follow(sc_core::sc_signal<T>& signal, int variable) {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.set_sensitivity(&signal);
    const auto record = [this, &signal, variable] {
      record_change(kernel_time(), variable, signal.read() + (std::is_same_v<T, bool> ? '0' : 0));
    };
    sc_core::sc_spawn(record, sc_core::sc_gen_unique_name("record"), &options);
  }

  /// `port` picks one of the display's output ports.
  template <class T, class Pick>
  void add_port(const char* group, const std::string& name, Pick port) {
    signal_choices_.push_back(
        {group, name, std::is_same_v<T, double>, [this, port](auto& lcd, int variable) {
           auto signal = std::make_shared<sc_core::sc_signal<T>>();
           std::invoke(port, lcd).bind(*signal);
           follow(*signal, variable);
           signals_.push_back(signal);
         }});
  }

  void add_bus(const chip_info& chip, const board& lcd_board) {
    const device wired{lcd_board};
    for (const auto& [bit, name] : detail::pins_of(wired.bus())) {
      signal_choices_.push_back({"bus", name, false, [this, bit = bit](auto&, int variable) {
                                   pins_.emplace_back(bit, variable);
                                 }});
    }
    if (lcd_board.bus == bus_kind::m68_4) {
      signal_choices_.push_back({"bus", "SCL", false, nullptr, pin::scl});
      signal_choices_.push_back({"bus", "SDA", false, nullptr, pin::sda});
      signal_choices_.push_back({"bus", "LATCH", false, nullptr, pin::cs});
    }
    if (chip.has_reset_pin) {
      signal_choices_.push_back({"bus", std::string{detail::control_pin_of(pin::reset).plain},
                                 false, [this](auto&, int variable) { reset_ = variable; }});
    }
    if (chip.scans_keys) add_port<bool>("bus", "IRQ", &any_display::irq_n);
    if (!chip.takes_segment_drivers) return;
    add_port<bool>("extension", "CL1", &any_display::cl1);
    add_port<bool>("extension", "CL2", &any_display::cl2);
    add_port<bool>("extension", "SEGD", &any_display::d);
    add_port<bool>("extension", "M", &any_display::m);
    if (chip.takes_common_driver) add_port<bool>("extension", "COMD", &any_display::comd);
  }

  void add_supplies(const chip_info& chip) {
    for (int rail = 0; rail < rail_count - (chip.ladder_on_board ? 0 : 1); ++rail) {
      const int number = rail + (chip.ladder_on_board ? 0 : 1);
      add_port<double>(
          "rails",
          number == 0 ? "VCC" : fmt::format("V{}", number), [rail](any_display & lcd) -> auto& {
            return lcd.rails[rail];
          });
    }
    if (!chip.ladder_on_board) return add_port<double>("rails", "VLOUT", &any_display::vlout);
    if (!chip.has_booster) return;
    add_port<double>("rails", "V5OUT2", &any_display::v5out2);
    add_port<double>("rails", "V5OUT3", &any_display::v5out3);
  }

  void add_drive(const chip_info& chip) {
    for (std::size_t com = 0; com < chip.com_pins.size(); ++com) {
      signal_choices_.push_back(
          {"com", chip.com_pins[com], true,
           [this, com](auto& lcd, int variable) { follow(lcd.wires().com_pins[com], variable); }});
    }
    for (int seg = 0; seg < chip.seg_pins; ++seg) {
      signal_choices_.push_back(
          {"seg", fmt::format("SEG{}", seg + 1), true,
           [this, seg](auto& lcd, int variable) { follow(lcd.wires().seg_pins[seg], variable); }});
    }
  }

  /// The choices are the groups and their signals, without the COM and SEG pins after the first.
  std::vector<std::string> choices() const {
    std::vector<std::string> names;
    for (const signal_choice& each : signal_choices_) {
      const bool first = std::find(names.begin(), names.end(), each.group) == names.end();
      if (first) names.push_back(each.group);
      if (first || (each.group != "com" && each.group != "seg")) names.push_back(each.name);
    }
    return names;
  }

  vcd_writer writer_;
  std::vector<signal_choice> signal_choices_;
  std::vector<std::shared_ptr<sc_core::sc_object>> signals_;
  std::vector<std::pair<std::uint32_t, int>> pins_;
  std::optional<int> reset_;
  picoseconds lag_ = longest_cycle;
  std::array<pin_levels, 2> sides_{};
};

}  // namespace

std::unique_ptr<recorder> make_vcd_recorder(output_file& file, range<picoseconds> window,
                                            const std::optional<std::string>& signals,
                                            const board& lcd_board, drive level) {
  auto made = std::make_unique<vcd_recorder>(file, window, lcd_board);
  const bool has_wires = level == drive::pin || !lcd_board.faults.empty();
  made->choose_signals(signals.value_or(has_wires ? "bus,rails,com,seg" : "bus,rails"), has_wires);
  return made;
}

}  // namespace lcdvp::platform
