// Checks each instruction of the HD66704 by the chip's dots and voltages.
#include "hd66704_rig.hpp"

namespace lcdvp::test {
namespace {

using testing::Each;

const strings inverse_flag{"...##", "..###", ".####", ".####", ".####", ".####", ".###.", "#####"};
const strings underlined_flag{"###..", "##...", "#....", "#....",
                              "#....", "#....", "#...#", "#####"};

class hd66704_instructions : public testing::TestWithParam<bus_kind>, public hd66704_rig {
 protected:
  hd66704_instructions() : hd66704_rig{on(GetParam())} {
    start();
    define_characters();
  }
  void TearDown() override { EXPECT_THAT(fired(), IsEmpty()); }
};
INSTANTIATE_TEST_SUITE_P(, hd66704_instructions, testing::Values(bus_kind::serial, bus_kind::m68_4),
                         [](const auto& test) {
                           return test.param == bus_kind::serial ? "serial" : "four_bit";
                         });

TEST_P(hd66704_instructions, nop_changes_nothing) {
  print("A");
  cmd({0x00});
  print("B");
  EXPECT_THAT(text(), ElementsAre("AB", ""));
}

TEST_P(hd66704_instructions, clear_fills_ddram_with_20_and_restores_the_address_and_increment) {
  data(words(80, 'x'));
  address(5, true);
  cmd({0x21, 0x01});
  print("AB");
  EXPECT_THAT(text(), ElementsAre("AB", ""));
  for (int index = 2; index < 80; ++index) EXPECT_EQ(ddram(index), 0x20);
  EXPECT_EQ(com(18, 72), "..#...#.");  // The code 20 darkens every fourth segment.
}

TEST_P(hd66704_instructions, home_selects_ddram_and_keeps_it) {
  print("ABC");
  address(5, true);
  cmd({0x02});
  print("x");
  EXPECT_EQ(text()[0], "xBC");
}

TEST_P(hd66704_instructions, the_address_skips_gaps_and_wraps_both_ways) {
  write_at(0x13, {'a', 'B'});
  write_at(0x73, {'c', 'D'});
  EXPECT_THAT(text(), ElementsAre("D", "B"));
  cmd({0x21});
  write_at(0x20, {'E', 'f'});
  write_at(0x00, {'G', 'h'});
  EXPECT_THAT(text(), ElementsAre("G", "E"));
  EXPECT_EQ(ddram(19), 'f');
  EXPECT_EQ(ddram(79), 'h');
}

TEST_P(hd66704_instructions, cgram_follows_the_direction_and_wraps) {
  data({0x00, 0x01});
  cmd({0x21});
  address(0, true);
  data({0x01, 0x02, 0x04});
  EXPECT_EQ(com(1, 0, 5), "....#");
  EXPECT_EQ(com(8, 5, 5), "...#.");
  EXPECT_EQ(com(7, 5, 5), "..#..");
}

TEST_P(hd66704_instructions, each_half_of_the_address_leaves_the_other) {
  cmd({0xC3, 0x81});
  data({0x55});
  cmd({0xE1});
  data({0xAA});
  EXPECT_EQ(ddram(43), 0x55);
  EXPECT_EQ(ddram(61), 0xAA);
}

TEST_P(hd66704_instructions, sgs_and_cms_reverse_the_pins) {
  data({0x00});
  cmd({0x05});
  EXPECT_EQ(com(1, 75), "..###");
  cmd({0x06});
  EXPECT_EQ(com(18, 0, 5), "###..");
  EXPECT_EQ(com(17, 0, 5), "##...");
  cmd({0x07, 0x38});
  EXPECT_EQ(com(17, 76), ".#..");
  for (int pin = 0; pin < 18; ++pin) EXPECT_EQ(pattern().scanned[pin], pin >= 16);
}

TEST_P(hd66704_instructions, nl_110_mirrors_each_character_of_the_second_line) {
  write_at(0x00, {0x00});
  write_at(0x20, {0x00, 0x01});
  cmd({0x3E});
  EXPECT_EQ(cell(1), flag);
  EXPECT_EQ(com(9, 0, 15), "..########.....");
  EXPECT_EQ(com(17, 0, 4), "..#.");
}

TEST_P(hd66704_instructions, double_height_covers_the_second_line_but_not_the_segments) {
  write_at(0x00, {0x00});
  write_at(0x20, {0x01});
  write_at(0x40, {0x90});
  cmd({0x41});
  for (int row = 0; row < 16; ++row) EXPECT_EQ(com(row + 1, 0, 5), flag[row / 2]);
  EXPECT_EQ(com(17, 0, 4), "#..#");
  cmd({0x40});
  EXPECT_EQ(cell(1), flag);
  EXPECT_EQ(cell(9), dark);
}

TEST_P(hd66704_instructions, cursors_alternate_and_line_cursors_cover_the_line) {
  struct row {
    unsigned lc, bw_c_b;
    const strings &first_phase, &second_phase;
  };
  const row table[] = {{0, 0b000, flag, flag},         {0, 0b010, underlined_flag, underlined_flag},
                       {0, 0b001, dark, flag},         {0, 0b011, dark, underlined_flag},
                       {0, 0b100, inverse_flag, flag}, {0, 0b101, light, flag},
                       {1, 0b000, flag, flag},         {1, 0b010, underlined_flag, underlined_flag},
                       {1, 0b001, light, flag},        {1, 0b100, inverse_flag, inverse_flag}};
  data(words(40, 0x00));
  address(0x21);
  for (const row& each : table) {
    SCOPED_TRACE(testing::Message() << "LC " << each.lc << ", B/W C B " << each.bw_c_b);
    instruction(0x34 | each.lc);
    instruction(0x28 | each.bw_c_b);
    instruction(0x70);
    for (const strings& phase : {each.first_phase, each.second_phase}) {
      EXPECT_EQ(cell(9, 5), phase);
      EXPECT_EQ(cell(9, 75), each.lc == 1 ? phase : flag);
      EXPECT_EQ(cell(1, 5), flag);
      wait_frames(32);
    }
  }
}

TEST_P(hd66704_instructions, no_cursor_shows_while_the_address_selects_cgram) {
  cmd({0x2A});
  EXPECT_EQ(com(8, 0, 5), "#####");
  address(0, true);
  EXPECT_EQ(com(8, 0, 5), ".....");
}

TEST_P(hd66704_instructions, segments_blink_every_32_or_64_frames) {
  write_at(0x40, {0x53});  // The segments are light, dark, blinking and blinking in inverse.
  for (const auto& [control, frames] : {std::pair{0x34, 32}, {0x36, 64}}) {
    instruction(control);
    instruction(0x70);
    for (const char* phase : {".##.", ".#.#", ".##."}) {
      EXPECT_EQ(com(17, 0, 4), phase);
      wait_frames(frames - 1);
      EXPECT_EQ(com(17, 0, 4), phase);
      wait_frames(1);
    }
  }
}

TEST_P(hd66704_instructions, blink_synchronisation_starts_the_dark_phase_afresh) {
  write_at(0x40, {0x08});
  cmd({0x70});
  wait_frames(40);
  EXPECT_EQ(com(17, 0, 1), ".");
  cmd({0x70});
  wait_frames(31);
  EXPECT_EQ(com(17, 0, 1), "#");
}

TEST_P(hd66704_instructions, with_sb_0_a_write_is_the_upper_nibble_and_nothing_blinks) {
  write_at(0x40, {0x0F, 0x03});
  cmd({0x22, 0x70});
  address(0x40);
  for (const std::uint16_t nibble : {0x9, 0x6}) {
    GetParam() == bus_kind::serial ? data({static_cast<std::uint16_t>(nibble << 4 | 0x5)})
                                   : strobe(true, nibble);
  }
  EXPECT_EQ(com(17, 0, 8), "#..#.##.");
  EXPECT_EQ(ddram(40), 0x9F);
  EXPECT_EQ(ddram(41), 0x63);
}

TEST_P(hd66704_instructions, display_off_and_sleep_ground_the_pins_and_keep_the_ram) {
  data({0x00});
  for (const auto& [off, back_on] : {std::pair{0x30, 0x34}, {0x0E, 0x0C}}) {
    instruction(off);
    EXPECT_THAT(pattern().frames, IsEmpty());
    EXPECT_EQ(core().resting_rail(), 5);
    instruction(back_on);
    EXPECT_EQ(cell(1), flag);
  }
}

TEST_P(hd66704_instructions, standby_stops_the_oscillator_until_it_is_started) {
  print("A");
  cmd({0x09, 0x0D});
  EXPECT_FALSE(core().clock().running());
  EXPECT_THAT(pattern().frames, IsEmpty());
  cmd({0x03});
  const picoseconds started = now();
  EXPECT_TRUE(core().clock().running());
  EXPECT_THAT(pattern().frames, IsEmpty());
  cmd({0x0C});
  EXPECT_NEAR(in_seconds(now() - started), 0.010, 1e-5);
  print("B");
  EXPECT_EQ(text()[0], "AB");
  cmd({0x01});  // A driver must write all that shows again after standby.
}

TEST_P(hd66704_instructions, amp_switches_the_booster_and_the_rails) {
  wait(10ms);
  EXPECT_NEAR(supply().vlcd.value, 5.9, 1e-9);
  cmd({0x30, 0x08});
  wait(10ms);
  EXPECT_EQ(supply().booster[0], 3_V);
  EXPECT_THAT(supply().rails, Each(0_V));
  cmd({0x0C});
  wait(1ms);
  EXPECT_GT(supply().vlcd, 3_V);
  EXPECT_LT(supply().vlcd, 5.5_V);
}

TEST_P(hd66704_instructions, bt_triples_and_sw_keeps_the_contrast_apart) {
  set_supply({2.2_V, {}, {}, {}});
  cmd({0x17, 0x1D});  // With SW = 1, the bits of CT4 and CT3 mean nothing.
  wait(10ms);
  EXPECT_NEAR(supply().vlcd.value, 6.5, 1e-9);
  EXPECT_NEAR(supply().rails[0].value, 6.5 * 4 / 5.4, 1e-9);
  contrast(0x10);
  EXPECT_NEAR(supply().rails[0].value, 6.5 * 4 / 5.6, 1e-9);
}

TEST_P(hd66704_instructions, reset_restores_every_register_and_keeps_cgram) {
  print("old");
  boost_and_bias(0, 2);
  cmd({0x07, 0x25, 0x2F, 0x37, 0x3A, 0x41, 0x0D});
  reset();
  EXPECT_THAT(pattern().frames, IsEmpty());
  EXPECT_THAT(supply().rails, Each(0_V));
  EXPECT_TRUE(core().bus().takes_half_data);
  cmd({0x0C, 0x34});
  wait(10ms);
  EXPECT_NEAR(supply().rails[0].value, 5.9 * 5 / 7.5, 1e-9);
  EXPECT_EQ(pattern().lines, 18);
  cmd({0x23});
  data({0x00});
  EXPECT_EQ(cell(1), flag);
  EXPECT_EQ(cell(1, 5), light);
  EXPECT_THAT(text(), ElementsAre("\uE000", ""));
}

}  // namespace
}  // namespace lcdvp::test
