#include "platform/hosts/firmware/scenario_check.hpp"

#include <fmt/core.h>

#include "platform/input/formatters.hpp"
#include "platform/input/input_error.hpp"
#include "platform/parts/mcu_inputs.hpp"
#include "platform/session/session.hpp"

namespace lcdvp::platform {
namespace {

void require_below_supply(volts voltage, const loaded_firmware& firmware) {
  const volts supply{firmware.setup.supply_volts};
  if (voltage <= supply) return;
  throw input_error{fmt::format("{} is above the MCU's supply of {}", voltage, supply)};
}

struct step_checker {
  const loaded_firmware& firmware;
  const board& lcd_board;

  void operator()(const statements::push& push) const {
    const auto* key = std::get_if<statements::key>(&push.what);
    if (key == nullptr) return;
    require_keys(lcd_board);
    if (key->kst < key_strobes && key->kin < key_inputs) return;
    throw input_error{fmt::format("there is no key {} {}; KST is 0 to {}, and KIN 0 to {}",
                                  key->kst, key->kin, key_strobes - 1, key_inputs - 1)};
  }
  void operator()(const statements::drive_pin& drive) const { firmware.pins.pin(drive.pin); }
  void operator()(const statements::expect_pin& expect) const { firmware.pins.pin(expect.pin); }
  void operator()(const statements::drive_analog& drive) const {
    firmware.pins.analog(drive.input);
    require_below_supply(drive.voltage, firmware);
  }
  void operator()(const statements::send& /*send*/) const {
    if (firmware.pins.description().has_uart) return;
    throw input_error{fmt::format("{} has no UART to send to", firmware.pins.mcu())};
  }
  void operator()(const statements::inject_fault& fault) const {
    if (fault.text) device{lcd_board}.inject_fault(*fault.text);
  }
  void operator()(const statements::wait_for& wait) const {
    if (!wait.on_console) require_row(lcd_board, 1);
  }
  void operator()(const statements::expect_contains& expect) const {
    if (!expect.on_console) require_row(lcd_board, 1);
  }
  void operator()(const statements::expect_text& expect) const {
    require_row(lcd_board, expect.row);
  }
  void operator()(const statements::expect_violation& expect) const {
    rule_named(chip_named(lcd_board.chip), expect.rule);
  }
  template <class SuitsEveryMachine>
  void operator()(const SuitsEveryMachine& /*statement*/) const {}
};

}  // namespace

void check_controls(const loaded_firmware& firmware) {
  const scenario& source = firmware.options.scenario;
  std::map<mcu_leg, const control*> users;
  for (const control& each : source.controls) {
    with_location(source.file_name, each.line, [&] {
      require_below_supply(each.pressed, firmware);
      for (const mcu_leg& leg : legs_of(each, firmware.pins)) {
        const control& other = *users.try_emplace(leg, &each).first->second;
        const auto rests_low = [](const control& one) {
          return one.what == control::kind::to_supply;
        };
        if (rests_low(other) == rests_low(each)) continue;
        throw input_error{
            fmt::format("{} pulls the same pin the other way", in_quotes(other.name))};
      }
    });
  }
}

void check_steps(const loaded_firmware& firmware, const board& lcd_board) {
  const scenario& source = firmware.options.scenario;
  for (const scenario_step& step : source.steps) {
    with_location(source.file_name, step.line, [&] {
      std::visit(step_checker{firmware, lcd_board}, step.action);
    });
  }
}

}  // namespace lcdvp::platform
