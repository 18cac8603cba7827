// Fires the rules that every chip breaks in the same way, on every stock board.
#include <gmock/gmock.h>

#include "rig.hpp"

namespace lcdvp::test {
namespace {

using ::testing::Contains;

TEST(every_board, a_stopped_clock_is_dc_only_while_the_pins_are_driven) {
  for (const board& module : boards::all()) {
    for (const bool display_on : {false, true}) {
      rig lcd{module};
      // The other chips drive their pins even with the display off.
      const bool rests_when_off =
          module.chip == "hd66704" || module.chip == "hd66726" || module.chip == "hd66751s";
      if (display_on && module.chip == "hd66751s") {
        lcd.cmd({0x03});
        lcd.data({0x0004});
        lcd.cmd({0x07});
        lcd.data({0x0001});
      } else if (display_on && rests_when_off) {
        lcd.cmd({0x0C, 0x34});
      }
      lcd.wait(1ms);
      detail::supply_inputs inputs = lcd.core().inputs();
      inputs.clock = detail::stopped_clock;
      lcd.set_supply(inputs);
      EXPECT_THAT(lcd.fired(),
                  Contains("dc-bias:OSC1").Times(display_on || !rests_when_off ? 1 : 0))
          << module.name;
    }
  }
}

// By the DC Characteristics, VIH is 0.7 VCC, except that the HD44780U has 2.2 V from 4.5 V up.
TEST(every_board, the_high_level_must_reach_vih_and_stay_near_vcc) {
  for (board module : boards::all()) {
    const volts least = module.chip == "hd44780" ? 2.2_V : module.vcc * 0.7;
    const std::pair<volts, strings> cases[] = {{least, {}},
                                               {least - 0.01_V, {"logic-level:VIH"}},
                                               {module.vcc + 0.3_V, {}},
                                               {module.vcc + 0.31_V, {"logic-level:Vt"}}};
    for (const auto& [high, fired] : cases) {
      module.logic = high;
      EXPECT_EQ(rig{module}.fired(), fired) << module.name << " at " << high.value;
    }
  }
}

TEST(every_board, an_unwired_reset_needs_a_head_start_as_long_as_the_pulse) {
  const std::pair<board, picoseconds> pulses[] = {{boards::hd66704_16x2(), 1ms},
                                                  {boards::hd66726_16x5(), 1ms},
                                                  {boards::hd66730_6x2(), 10ms},
                                                  {boards::hd66731_10x4(), 10ms},
                                                  {boards::hd66751_128x128(), 1ms}};
  for (auto [module, pulse] : pulses) {
    for (const picoseconds head_start : {picoseconds{}, pulse - 1ns, pulse}) {
      module.head_start = head_start;
      rig lcd{module};
      lcd.wait(1s);
      lcd.cmd({0x04});
      lcd.data({0x01});
      EXPECT_THAT(lcd.fired(), Contains("missing-reset").Times(head_start < pulse ? 1 : 0))
          << module.name << " after " << to_string(head_start);
    }
  }
}

TEST(every_board, a_power_on_reset_needs_no_head_start) {
  board module = boards::hd66712_16x2();
  module.head_start = 0ms;
  rig lcd{module};
  lcd.cmd({0x38});
  EXPECT_EQ(lcd.fired(), strings{});
}

}  // namespace
}  // namespace lcdvp::test
