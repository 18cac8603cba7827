// The datasheet's worked sequences, and common mistakes of firmware.
#include "hd66712_rig.hpp"

namespace lcdvp::test {
namespace {

// Returns the tables' Display column. A _ comes before the cursor's character.
strings display(hd66712_rig& lcd, int coms_per_line) {
  strings lines = lcd.text();
  for (std::size_t line = 0; line < lines.size(); ++line) {
    const std::size_t seg =
        lcd.dots("COM" + std::to_string(line * coms_per_line + 8)).find("#####");
    if (seg == std::string::npos) continue;
    lines[line].resize(std::max(lines[line].size(), seg / 5), ' ');
    lines[line].insert(seg / 5, "_");
  }
  return lines;
}

struct step {
  int number;
  words instructions;
  std::string_view text;
  strings shown;
};

void follow(hd66712_rig& lcd, int coms_per_line, const std::vector<step>& steps) {
  for (const step& each : steps) {
    if (!each.instructions.empty()) lcd.cmd(each.instructions);
    if (!each.text.empty()) lcd.print(each.text);
    EXPECT_EQ(display(lcd, coms_per_line), each.shown) << "step " << each.number;
  }
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

// Table 18 ends by referring to these steps.
void follow_table_17_from_step_3(hd66712_rig& lcd) {
  follow(lcd, 16,
         {{3, {0x02}, "", {""}},
          {4, {0x0E}, "", {"_"}},
          {5, {0x06}, "", {"_"}},
          {6, {}, "H", {"H_"}},
          {7, {}, "I", {"HI_"}},
          {9, {}, "TACHI", {"HITACHI_"}},
          {10, {0x07}, "", {"HITACHI_"}},
          {11, {}, " ", {"ITACHI _"}},
          {12, {}, "M", {"TACHI M_"}},
          {14, {}, "ICROKO", {"MICROKO_"}},
          {15, {0x10}, "", {"MICROK_O"}},
          {16, {0x10}, "", {"MICRO_KO"}},
          {17, {}, "C", {"ICROC_O"}},
          {18, {0x1C}, "", {"MICROC_O"}},
          {19, {0x14}, "", {"MICROCO_"}},
          {20, {}, "M", {"ICROCOM_"}},
          {22, {0x02}, "", {"_HITACHI MICROCOM"}}});
  EXPECT_EQ(lcd.pattern().lines, 17);
  EXPECT_NEAR(lcd.frame_hz(), 270e3 / (17 * 200), 0.01);
}

board just_powered(board module) {
  module.head_start = 0ms;
  return module;
}

using hd66712_example = on_each_bus;
INSTANTIATE_TEST_SUITE_P(, hd66712_example, on_each_bus::buses(), on_each_bus::name);

TEST_P(hd66712_example, the_steps_of_table_17_give_its_displays) {
  hd66712_rig lcd{just_powered(one_line(GetParam()))};
  EXPECT_THAT(display(lcd, 16), ElementsAre(""));
  lcd.choose_width();
  lcd.function_set(0x0);
  follow_table_17_from_step_3(lcd);
}

// DL = 0 holds on the 8-bit wiring too, and means nothing to the serial bus.
TEST_P(hd66712_example, the_steps_of_table_18_give_its_displays) {
  board module = just_powered(one_line(GetParam()));
  module.unused_db = unused_pins::open;
  hd66712_rig lcd{module};
  const auto send = [&](bool rs, std::uint16_t word) {
    if (GetParam() != bus_kind::m68_8) return rs ? lcd.data({word}) : lcd.cmd({word});
    lcd.strobe(rs, word | 0x0F);
    lcd.strobe(rs, (word << 4 & 0xF0) | 0x0F);
  };
  GetParam() == bus_kind::m68_4 ? lcd.strobe(false, 0x2) : lcd.cmd({0x2F});
  EXPECT_NEAR(lcd.frame_hz(), 135e3 / (33 * 60), 0.01) << "step 2 sets N and LP";
  send(false, 0x24);
  EXPECT_NEAR(lcd.frame_hz(), 270e3 / (17 * 200), 0.01) << "step 3 clears them";
  for (const std::uint16_t word : {0x20, 0x02}) send(false, word);
  EXPECT_THAT(display(lcd, 16), ElementsAre(""));
  for (const std::uint16_t word : {0x0E, 0x06}) send(false, word);
  EXPECT_THAT(display(lcd, 16), ElementsAre("_"));
  send(true, 'H');
  EXPECT_THAT(display(lcd, 16), ElementsAre("H_"));
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66712_example, the_steps_of_table_19_give_its_displays) {
  hd66712_rig lcd{just_powered(on_bus(GetParam()))};
  lcd.choose_width();
  lcd.function_set(0x8);
  follow(lcd, 16,
         {{2, {}, "", {"", ""}},
          {3, {0x0E}, "", {"_", ""}},
          {4, {0x06}, "", {"_", ""}},
          {5, {}, "H", {"H_", ""}},
          {7, {}, "ITACHI", {"HITACHI_", ""}},
          {8, {0xC0}, "", {"HITACHI", "_"}},
          {9, {}, "M", {"HITACHI", "M_"}},
          {11, {}, "ICROCO", {"HITACHI", "MICROCO_"}},
          {12, {0x07}, "", {"HITACHI", "MICROCO_"}},
          {13, {}, "M", {"ITACHI", "ICROCOM_"}},
          {15, {0x02}, "", {"_HITACHI", "MICROCOM"}}});
}

TEST_P(hd66712_example, the_steps_of_table_20_give_its_displays) {
  hd66712_rig lcd{just_powered(text_only(boards::hd66712_12x4(), GetParam()))};
  lcd.choose_width();
  lcd.function_set(0x4);
  follow(lcd, 8, {{3, {0x09}, "", {"", "", "", ""}}, {4, {0x02}, "", {"", "", "", ""}}});
  lcd.function_set(0x0);
  follow(lcd, 8,
         {{6, {0x0E}, "", {"_", "", "", ""}},
          {7, {0x06}, "", {"_", "", "", ""}},
          {8, {}, "H", {"H_", "", "", ""}},
          {10, {}, "ITACHI", {"HITACHI_", "", "", ""}},
          {11, {0xA0}, "", {"HITACHI", "_", "", ""}},
          {12, {}, "0", {"HITACHI", "0_", "", ""}}});
}

using hd66712_mistake = on_each_bus;
INSTANTIATE_TEST_SUITE_P(, hd66712_mistake, on_each_bus::buses(), on_each_bus::name);

// A clear takes 1.52 ms at 270 kHz, but 2.16 ms at 190 kHz.
TEST_P(hd66712_mistake, two_milliseconds_after_clear_are_too_few_for_a_slow_part) {
  for (const corner speed : {corner::slow, corner::typ, corner::fast}) {
    board module = on_bus(GetParam());
    module.corner = speed;
    hd66712_rig lcd{module};
    lcd.start();
    lcd.cmd({0x01});
    lcd.pace(false);
    lcd.wait(2ms);
    lcd.print("A");
    lcd.wait(1ms);
    lcd.print("B");
    EXPECT_EQ(lcd.text()[0], speed == corner::slow ? "B" : "AB");
    EXPECT_EQ(lcd.fired(), speed == corner::slow ? strings{"write-while-busy"} : strings{});
  }
}

TEST_P(hd66712_mistake, data_after_a_pattern_goes_on_into_cgram) {
  hd66712_rig lcd{on_bus(GetParam())};
  lcd.start();
  lcd.cmd({0x40});
  lcd.data(words(8, 0x15));
  lcd.print("Hi");
  EXPECT_THAT(lcd.text(), ElementsAre("", ""));
  lcd.cmd({0x48});
  EXPECT_THAT(lcd.read(2), ElementsAre('H', 'i'));
}

TEST_P(hd66712_mistake, the_lines_join_across_the_gap_in_both_directions) {
  hd66712_rig lcd{on_bus(GetParam())};
  lcd.start();
  lcd.cmd({0xA7});
  lcd.print("AB");
  EXPECT_THAT(lcd.text(), ElementsAre("", "B"));
  lcd.cmd({0x04, 0xC0});
  lcd.print("C");
  EXPECT_EQ(lcd.status(), 0x27);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66712_mistake, clear_restores_increment_mode) {
  hd66712_rig lcd{on_bus(GetParam())};
  lcd.start();
  lcd.cmd({0x04, 0x01});
  lcd.print("AB");
  EXPECT_EQ(lcd.text()[0], "AB");
}

void usual_start_up(hd66712_rig& lcd) {
  for (const std::uint16_t nibble : {3, 3, 3, 2}) lcd.strobe(false, nibble);
  lcd.cmd({0x28, 0x0C, 0x01, 0x06});
}

TEST(hd66712_nibbles, a_host_that_restarts_mid_word_stays_out_of_step) {
  hd66712_rig lcd{on_bus(bus_kind::m68_4)};
  lcd.start();
  lcd.strobe(true, 0x4);
  // The host writes "ABC0" so slowly that the chip is never busy.
  for (const std::uint16_t nibble : {4, 1, 4, 2, 4, 3, 3, 0}) lcd.strobe(true, nibble);
  for (const auto& [index, code] : {std::pair{0, 0x44}, {1, 0x14}, {2, 0x24}, {3, 0x33}}) {
    EXPECT_EQ(lcd.peek_ram(index), code);
  }
}

TEST(hd66712_nibbles, three_three_three_two_resynchronises_from_either_phase) {
  // The stray nibble is absent, or has any value. Bit 4 is its RS.
  for (int left_over = -1; left_over <= 0x1F; ++left_over) {
    hd66712_rig lcd{on_bus(bus_kind::m68_4)};
    lcd.start();
    if (left_over >= 0) lcd.strobe(left_over > 0xF, left_over & 0xF);
    usual_start_up(lcd);
    lcd.print("OK");
    EXPECT_THAT(lcd.text(), ElementsAre("OK", "")) << "after nibble " << left_over;
    EXPECT_THAT(lcd.fired(), testing::Not(testing::Contains("transfer-mismatch")));
  }
}

TEST(hd66712_nibbles, open_pins_leave_the_usual_start_up_in_low_power) {
  board module = on_bus(bus_kind::m68_4);
  module.unused_db = unused_pins::open;
  hd66712_rig lcd{module};
  usual_start_up(lcd);
  EXPECT_NEAR(lcd.frame_hz(), 68.2, 0.05);
  EXPECT_THAT(lcd.fired(), ElementsAre("unintended-low-power"));
}

TEST(hd66712_nibbles, grounded_pins_leave_the_usual_start_up_at_full_power) {
  hd66712_rig lcd{on_bus(bus_kind::m68_4)};
  usual_start_up(lcd);
  EXPECT_NEAR(lcd.frame_hz(), 81.8, 0.05);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66712_nibbles, the_advice_for_open_pins_breaks_no_other_rule) {
  board module = on_bus(bus_kind::m68_4);
  module.unused_db = unused_pins::open;
  hd66712_rig lcd{module};
  for (const std::uint16_t nibble : {3, 3, 3, 2}) lcd.strobe(false, nibble);
  lcd.cmd({0x2C, 0x28, 0x02, 0x0C});
  EXPECT_NEAR(lcd.frame_hz(), 81.8, 0.05);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::test
