// Takes each rule of the HD66712 to its limit, and just past it.
#include "hd66712_rig.hpp"

namespace lcdvp::test {
namespace {

strings only_if(bool fires, const std::string& rule) { return fires ? strings{rule} : strings{}; }

// Turns the display on, sends the instructions, and returns the rules that fired.
strings fired_by(const words& instructions, const board& module = text_only()) {
  hd66712_rig lcd{module};
  lcd.start();
  lcd.cmd(instructions);
  return lcd.fired();
}

class hd66712_rule : public testing::TestWithParam<bool> {
 protected:
  static bool past() { return GetParam(); }
  static picoseconds around(picoseconds least) { return past() ? least - 1ns : least; }
  void expect(const std::string& rule) { EXPECT_EQ(lcd.fired(), only_if(past(), rule)); }

  hd66712_rig lcd;
};
INSTANTIATE_TEST_SUITE_P(, hd66712_rule, testing::Bool(),
                         [](const auto& test) { return test.param ? "broken" : "kept"; });

TEST_P(hd66712_rule, a_write_waits_until_the_chip_is_free) {
  lcd.start();
  lcd.next_cycle_at(lcd.now() + around(typical_clocks(10)));
  lcd.print("A");
  EXPECT_EQ(lcd.text()[0], past() ? "" : "A");
  expect("write-while-busy");
}

TEST_P(hd66712_rule, a_ram_read_waits_until_the_chip_is_free) {
  lcd.print("AB");
  lcd.cmd({0x80});
  lcd.next_cycle_at(lcd.now() + around(typical_clocks(10)));
  EXPECT_EQ(lcd.read().front() == 'A', !past());
  expect("read-while-busy");
}

TEST_P(hd66712_rule, an_access_waits_for_the_power_on_reset) {
  board module = text_only();
  module.head_start = 5ms;
  hd66712_rig early{module};
  early.next_cycle_at(around(10ms));
  early.cmd({0x38});
  EXPECT_EQ(early.fired(), only_if(past(), "access-during-reset"));
}

TEST_P(hd66712_rule, only_the_status_is_read_while_reset_is_low) {
  lcd.wait(1ms);
  lcd.chip().set_reset(lcd.now(), true);
  past() ? lcd.cmd({0x38}) : void(lcd.status());
  expect("access-during-reset");
}

TEST_P(hd66712_rule, the_reset_pulse_lasts_its_minimum) {
  lcd.wait(1ms);
  lcd.pulse_reset(around(10ms));
  expect("bus-timing:tRES");
}

TEST_P(hd66712_rule, a_read_after_a_write_needs_a_dummy_read) {
  lcd.print("A");
  lcd.read(past() ? 1 : 2);
  lcd.cmd({0x80});
  expect("stale-read");
}

// Read Data asks for an address before the first read.
TEST_P(hd66712_rule, a_read_after_a_reset_needs_an_address) {
  if (!past()) lcd.cmd({0x80});
  lcd.read();
  expect("stale-read");
}

TEST_P(hd66712_rule, a_cursor_shift_fetches_only_from_ddram) {
  lcd.cmd({static_cast<std::uint16_t>(past() ? 0x40 : 0x80)});
  lcd.print("A");
  lcd.cmd({0x10});
  lcd.read();
  expect("stale-read");
}

TEST_P(hd66712_rule, both_halves_of_a_word_have_the_same_rs) {
  hd66712_rig narrow{on_bus(bus_kind::m68_4)};
  narrow.start();
  narrow.strobe(!past(), 0x4);
  narrow.strobe(true, 0x1);
  EXPECT_EQ(narrow.text()[0], "A") << "the second half decides RS";
  EXPECT_EQ(narrow.fired(), only_if(past(), "transfer-mismatch"));
}

TEST_P(hd66712_rule, an_address_is_in_the_map) {
  const std::pair<words, int> ends[] = {{{0x30}, 0x4F},
                                        {{0x38}, 0x27},
                                        {{0x38}, 0x67},
                                        {{0x34, 0x09, 0x30}, 0x13},
                                        {{0x34, 0x09, 0x30}, 0x73}};
  for (const auto& [mode, last] : ends) {
    hd66712_rig each;
    each.cmd(mode);
    each.cmd({static_cast<std::uint16_t>(0x80 + last + (past() ? 1 : 0))});
    each.print("A");
    EXPECT_EQ(each.fired(), only_if(past(), "bad-address:DDRAM")) << last;
    each.cmd({0x80});
    EXPECT_THAT(each.read(80), testing::Contains('A').Times(past() ? 0 : 1)) << last;
  }
}

TEST_P(hd66712_rule, cgram_is_written_before_it_shows) {
  lcd.start();
  lcd.cmd({0x48});
  lcd.data(words(past() ? 7 : 8, 0));
  lcd.cmd({0x80});
  lcd.data({0x01});
  expect("uninitialised-ram:CGRAM");
}

TEST_P(hd66712_rule, cgram_is_written_before_it_is_read) {
  lcd.cmd({0x40});
  lcd.data({0});
  lcd.cmd({0x40});
  lcd.read(past() ? 2 : 1);
  expect("uninitialised-ram:CGRAM");
}

// The stock glass has icons on the first six bytes.
TEST_P(hd66712_rule, segram_is_written_before_it_shows) {
  hd66712_rig icons{boards::hd66712_24x2()};
  icons.extended({0x40});
  icons.data(words(past() ? 5 : 6, 0));
  icons.start();
  EXPECT_EQ(icons.fired(), only_if(past(), "uninitialised-ram:SEGRAM"));
}

TEST_P(hd66712_rule, unwritten_segram_may_show_on_a_line_of_text_for_250_ms) {
  rig plain{boards::hd66712_16x2()};
  plain.cmd({0x30, 0x0C});
  plain.wait(past() ? picoseconds{250ms} : 250ms - 1ns);
  EXPECT_THAT(plain.fired(), testing::Contains("uninitialised-ram:SEGRAM").Times(past() ? 1 : 0));
}

TEST_P(hd66712_rule, changing_the_font_width_destroys_ddram) {
  lcd.extended({static_cast<std::uint16_t>(past() ? 0x0C : 0x08)});
  lcd.start();
  EXPECT_THAT(lcd.fired(), testing::Contains("uninitialised-ram:DDRAM").Times(past() ? 1 : 0));
}

TEST_P(hd66712_rule, low_contrast_may_last_250_ms) {
  board module = text_only();
  module.ladder.contrast = 40_kohm;
  hd66712_rig pale{module};
  pale.start();
  pale.wait(past() ? picoseconds{250ms} : 250ms - 1ns);
  EXPECT_EQ(pale.fired(), only_if(past(), "low-contrast"));
}

TEST_P(hd66712_rule, the_supplies_and_the_clock_stay_in_their_ranges) {
  const auto check = [](const std::string& symbol, auto set) {
    board module = text_only();
    set(module, past() ? 0.01 : 0);
    EXPECT_EQ(fired_by({}, module), only_if(past(), "supply-range:" + symbol));
  };
  check("VCC", [](board& module, double by) { module.vcc = {2.7 - by}; });
  check("VCC", [](board& module, double by) { module.vcc = {5.5 + by}; });
  check("fosc", [](board& module, double by) { module.fosc = {125e3 - by}; });
  check("fosc", [](board& module, double by) { module.fosc = {410e3 + by}; });
  check("Vci", [](board& module, double by) {
    module.vci = {2 - by};
    module.ladder.boost = 3;
  });
  for (const double vcc : {4.0, 5.5}) {
    check("Vci", [vcc](board& module, double by) {
      module.vcc = {vcc};
      module.vci = {std::min(vcc, 5.0) + by};
    });
  }
  for (const double limit : {3, 13}) {
    check("VCC-V5", [limit](board& module, double by) {
      module.ladder.contrast = {};
      module.vlcd = {limit == 3 ? limit - by : limit + by};
    });
  }
}

TEST_P(hd66712_rule, the_least_lcd_supply_applies_only_with_the_display_on) {
  lcd.set_supply({5_V, {}, 0_V, {}});
  if (past()) lcd.start();
  expect("supply-range:VCC-V5");
}

TEST_P(hd66712_rule, the_drive_levels_are_in_order) {
  lcd.set_supply({5_V, {}, {}, {{4_V, 3_V, past() ? 3.1_V : 3_V, 2_V, 1_V}}});
  expect("supply-range:V1-V5");
}

TEST_P(hd66712_rule, an_access_needs_power) {
  lcd.wait(1ms);
  lcd.set_supply({0_V, {}, {}, {}});
  if (past()) lcd.cmd({0x38});
  expect("supply-range:input voltage");
}

TEST_P(hd66712_rule, low_power_comes_from_an_instruction_and_not_from_open_pins) {
  board module = on_bus(bus_kind::m68_4);
  module.unused_db = unused_pins::open;
  // Asking for LP = 1 shows that it is meant.
  EXPECT_EQ(fired_by(past() ? words{} : words{0x2D, 0x28}, module),
            only_if(past(), "unintended-low-power"));
}

TEST_P(hd66712_rule, the_display_is_not_shifted_in_low_power) {
  const std::pair<words, words> wrong_and_right[] = {
      {{0x3D, 0x38, 0x18}, {0x3D, 0x38, 0x10}},
      {{0x3D, 0x38, 0x07}, {0x3D, 0x38, 0x06}},
      {{0x3D, 0x81}, {0x3D, 0x80}},
      {{0x18, 0x3D}, {0x18, 0x02, 0x3D}},
      {{0x3C, 0x81, 0x3D}, {0x3C, 0x81, 0x80, 0x3D}}};
  for (const auto& [wrong, right] : wrong_and_right) {
    EXPECT_EQ(fired_by(past() ? wrong : right), only_if(past(), "shift-in-low-power"));
  }
}

TEST_P(hd66712_rule, low_power_ignores_a_shift) {
  lcd.start();
  lcd.print("AB");
  if (past()) lcd.cmd({0x3D, 0x38});
  lcd.cmd({0x18});
  EXPECT_EQ(lcd.text()[0], past() ? "AB" : "B");
}

TEST_P(hd66712_rule, a_return_home_follows_low_power) {
  lcd.start();
  lcd.cmd({0x3D, 0x3C, 0x38});
  if (!past()) lcd.cmd({0x02});
  expect("home-after-low-power");
}

TEST_P(hd66712_rule, a_state_may_last_for_the_rest_of_a_sequence) {
  lcd.start();
  lcd.cmd({0x3D, 0x3C});
  lcd.next_cycle_at(lcd.now() + (past() ? picoseconds{50ms} : 50ms - 1ns));
  lcd.cmd({0x02});
  expect("home-after-low-power");
}

TEST_P(hd66712_rule, a_clear_follows_a_change_of_mode) {
  lcd.start();
  lcd.print("A");
  lcd.extended({0x09});
  if (!past()) lcd.cmd({0x01});
  lcd.print("B");
  expect("mode-change-without-clear");
}

// By Set Scroll Quantity, 24 dots leave 16 of the 20 characters of a 6-dot line.
TEST_P(hd66712_rule, a_scrolled_line_still_fills_the_glass) {
  board module = boards::hd66712_20x4();
  for (dot_area& area : module.glass.areas) area.columns = 16 * 6;
  const std::uint16_t quantity = past() ? 0x80 + 25 : 0x80 + 24;
  EXPECT_EQ(fired_by({0x3C, 0x0D, 0x01, 0x18, quantity}, module),
            only_if(past(), "scroll-shortens-line"));
  EXPECT_THAT(fired_by({0x3C, 0x0D, 0x01, 0x10, quantity}, module), IsEmpty()) << "no line enabled";
  EXPECT_THAT(fired_by({0x3C, 0x09, 0x1F, 0x80 + 48}), IsEmpty()) << "no extension driver";
}

TEST_P(hd66712_rule, both_halves_of_a_line_scroll_together) {
  for (const auto& [half, whole] :
       {std::pair{0x11, 0x13}, {0x12, 0x10}, {0x17, 0x1F}, {0x18, 0x1C}}) {
    EXPECT_EQ(fired_by({0x3C, static_cast<std::uint16_t>(past() ? half : whole), 0x81}),
              only_if(past(), "partial-scroll-enable"));
  }
}

}  // namespace
}  // namespace lcdvp::test
