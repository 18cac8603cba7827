// A device's wires to the glass, its RAM, and the end of a run.
#include <cmath>

#include "paced_device.hpp"

namespace lcdvp::test {
namespace {

/// The first cell is all dark, at 1/16 duty and 1/5 bias from 4.5 V.
struct lit_block : paced_device {
  explicit lit_block(const std::vector<wire_fault>& faults = {},
                     board module = boards::hd44780_16x2())
      : paced_device{(module.faults = faults, module)} {
    master.select_chips(3);
    cmd({0x38, 0x0C});
    data({0xFF});
  }
  exposure seen() const { return lcd.snapshot(now()).exposure; }
};

constexpr double drive = 4.5, bias = 5, duty = 16;

double rms_of(double selected, double idle, double lines_selected = 1) {
  return std::sqrt((lines_selected * selected * selected + (duty - lines_selected) * idle * idle) /
                   duty);
}

TEST(wire_faults, a_cut_leaves_its_dots_no_voltage_and_the_others_theirs) {
  const exposure seen = lit_block{{{wire_fault::kind::cut, {"COM3", "SEG2"}}}}.seen();
  EXPECT_EQ(seen.rms(2, 0).value, 0);
  EXPECT_EQ(seen.rms(0, 1).value, 0);
  EXPECT_FALSE(seen.dots[2].any() || seen.dots[0][1]);
  EXPECT_TRUE(seen.dots[1][0]);
  EXPECT_NEAR(seen.rms(1, 0).value, rms_of(drive, drive / bias), 1e-3);
  EXPECT_NEAR(seen.rms(1, 70).value, rms_of(drive * (1 - 2 / bias), drive / bias), 1e-3);
  EXPECT_NEAR(seen.dc(1, 0).value, 0, 1e-4);
}

TEST(wire_faults, shorted_rows_are_each_half_selected_twice) {
  const exposure seen = lit_block{{{wire_fault::kind::shorted, {"COM1", "COM2"}}}}.seen();
  EXPECT_NEAR(seen.rms(0, 0).value, rms_of((drive + drive / bias) / 2, drive / bias, 2), 1e-3);
}

TEST(wire_faults, a_swap_moves_a_column_to_an_extension_drivers_pin) {
  const exposure seen = lit_block{{{wire_fault::kind::swapped, {"SEG1", "SEG80"}}}}.seen();
  EXPECT_FALSE(seen.dots[0][0]);
  EXPECT_TRUE(seen.dots[0][79]);
}

TEST(wire_faults, can_be_injected_and_cleared_while_the_boards_own_stay) {
  lit_block rig{{{wire_fault::kind::cut, {"COM1"}}}, boards::hd44780_40x4()};
  rig.lcd.inject_fault("cut u2_com2");
  EXPECT_TRUE(rig.seen().dots[1][0]);
  EXPECT_FALSE(rig.seen().dots[16 + 1][0]);
  EXPECT_TRUE(std::isnan(rig.lcd.voltage(rig.now(), "U2_COM2").value));
  rig.lcd.clear_faults();
  EXPECT_TRUE(rig.seen().dots[16 + 1][0]);
  EXPECT_FALSE(rig.seen().dots[0][0]);
  EXPECT_FALSE(device{rig.lcd}.snapshot(rig.now()).exposure.dots[0][0]);
  EXPECT_THAT([&] { rig.lcd.inject_fault("short:COM1:COM99"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("no wire \"COM99\"")));
}

// A raster line takes 200 clocks at 1/16 duty, and its polarity turns half way.
TEST(levels, change_twice_a_line_and_give_the_rms_of_the_formula) {
  const lit_block rig;
  const picoseconds start = rig.lcd.levels(1s).next_change;
  picoseconds now = start;
  double sum = 0;
  for (int half_line = 0; half_line < 2 * duty; ++half_line) {
    sum += std::pow((rig.lcd.voltage(now, "COM1") - rig.lcd.voltage(now, "SEG1")).value, 2);
    now = rig.lcd.levels(now).next_change;
  }
  EXPECT_NEAR(in_seconds(now - start), duty * 200 / 270e3, 1e-9);
  EXPECT_NEAR(std::sqrt(sum / (2 * duty)), rms_of(drive, drive / bias), 1e-3);
  EXPECT_THROW(rig.lcd.levels(now, 1), std::out_of_range);
}

TEST(peek_and_poke, reach_each_ram_of_each_chip) {
  lit_block rig{{}, boards::hd44780_40x4()};
  EXPECT_EQ(rig.lcd.peek(0x1000), 0xFF);
  rig.lcd.poke(rig.now(), 0x9001, 'Z');
  EXPECT_EQ(rig.lcd.peek(0x9001), 'Z');
  EXPECT_EQ(rig.lcd.peek(0x1001), ' ');
  EXPECT_EQ(rig.text().at(2).back(), 'Z');
  for (const std::uint64_t outside : {0x0FFF, 0x1050, 0x2040, 0x3000, 0x11000})
    EXPECT_THAT([&] { rig.lcd.peek(outside); },
                ThrowsMessage<std::out_of_range>(HasSubstr("no RAM")));
}

TEST(finish, judges_a_low_contrast_that_has_not_lasted) {
  lit_block rig;
  rig.lcd.set_v0(rig.now(), 1.9_V);
  EXPECT_THAT(rig.fired(), IsEmpty());
  rig.lcd.finish(rig.now());
  EXPECT_THAT(rig.fired(), ElementsAre("low-contrast"));
}

}  // namespace
}  // namespace lcdvp::test
