// The HD66712's power, reset, clock, LCD supply and ROM.
#include "hd66712_rig.hpp"

namespace lcdvp::test {
namespace {

using testing::Each;

board powered_at_zero(volts vcc = 5_V) {
  board module = text_only();
  module.head_start = 0ms;
  module.vcc = vcc;
  return module;
}

TEST(hd66712_reset, power_on_takes_15_ms_from_4v5_and_40_ms_below) {
  for (const auto& [vcc, time] : {std::pair{4.5_V, 15ms}, {4.4_V, 40ms}, {2.7_V, 40ms}}) {
    hd66712_rig lcd{powered_at_zero(vcc)};
    lcd.next_cycle_at(time - 1ns);
    EXPECT_EQ(lcd.status(), 0x80);
    EXPECT_EQ(lcd.status(), 0x00);
    EXPECT_THAT(lcd.fired(), IsEmpty());
  }
}

TEST(hd66712_reset, the_pin_restores_every_register_and_clears_only_ddram) {
  hd66712_rig lcd;
  lcd.cmd({0x40});
  lcd.data({0x15});
  lcd.cmd({0x85, 0x0F, 0x05, 0x1C});
  lcd.print("old");
  lcd.cmd({0x34, 0x0B, 0x1F, 0x85, 0x27});
  lcd.strobe(false, 0x80);  // Half a word.
  lcd.reset();
  const std::size_t before = lcd.fired().size();  // Setting every bit at once breaks rules.
  EXPECT_EQ(lcd.status(), 0);
  EXPECT_NEAR(lcd.frame_hz(), 81.8, 0.05);
  lcd.print("AB");
  EXPECT_THAT(lcd.text(), ElementsAre("", ""));
  lcd.cmd({0x0C});
  lcd.wait_until(555ms);
  EXPECT_THAT(lcd.text(), ElementsAre("AB", ""));
  EXPECT_THAT(lcd.cell(1, 10), Each("....."));
  lcd.cmd({0x40});
  EXPECT_THAT(lcd.read(), ElementsAre(0x15));
  EXPECT_EQ(lcd.fired().size(), before);
}

TEST(hd66712_reset, the_pin_is_followed_by_410_clocks) {
  hd66712_rig lcd;
  lcd.pulse_reset(10ms);
  lcd.next_cycle_at(lcd.now() + typical_clocks(410) - 1ns);
  EXPECT_EQ(lcd.status(), 0x80);
  EXPECT_EQ(lcd.status(), 0x00);
}

TEST(hd66712_reset, the_pin_is_ignored_during_the_power_on_reset) {
  hd66712_rig lcd{powered_at_zero()};
  lcd.wait(1ms);
  lcd.pulse_reset(1ms);
  lcd.wait_until_ready();
  EXPECT_EQ(lcd.now(), 15ms);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66712_reset, a_power_cycle_forgets_cgram) {
  hd66712_rig lcd;
  lcd.cmd({0x40});
  lcd.data({0x15});
  lcd.set_supply({0_V, {}, {}, {}});
  EXPECT_EQ(lcd.pattern().lines, 0);
  lcd.wait(1s);
  lcd.set_supply({5_V, {}, {}, {}});
  EXPECT_EQ(lcd.core().ready_at(), lcd.now() + 15ms);
  lcd.cmd({0x40});
  lcd.read();
  EXPECT_THAT(lcd.fired(), ElementsAre("uninitialised-ram:CGRAM"));
}

// Six dots and low power each take the rate to 5/6.
TEST(hd66712_frame, the_rate_follows_lines_font_and_power) {
  for (const int lines : {1, 2, 4}) {
    for (const bool fw : {false, true}) {
      for (const bool lp : {false, true}) {
        hd66712_rig lcd;
        lcd.function_set(0x4 | (lines == 2 ? 8 : 0) | (lp ? 1 : 0));
        lcd.cmd({static_cast<std::uint16_t>(0x08 | (fw ? 4 : 0) | (lines == 4 ? 1 : 0))});
        const double normal = lines == 1 ? 79.41 : 81.82;
        EXPECT_NEAR(lcd.frame_hz(), normal * (fw ? 5.0 / 6 : 1) * (lp ? 5.0 / 6 : 1), 0.01);
      }
    }
  }
}

// The expected values are from LCD-II Family Comparison.
TEST(hd66712_frame, the_corners_span_the_datasheets_rates) {
  for (const auto& [speed, one, two] :
       {std::tuple{corner::slow, 56, 57}, {corner::fast, 103, 106}}) {
    board module = text_only();
    module.corner = speed;
    hd66712_rig lcd{module};
    EXPECT_NEAR(lcd.frame_hz(), two, 0.6);
    lcd.function_set(0x0);
    EXPECT_NEAR(lcd.frame_hz(), one, 0.6);
    EXPECT_THAT(lcd.fired(), IsEmpty());
  }
}

TEST(hd66712_frame, lp_is_written_only_by_a_function_set_that_has_re) {
  hd66712_rig lcd;
  lcd.cmd({0x3C, 0x3B});
  EXPECT_NEAR(lcd.frame_hz(), 81.8, 0.05);
  lcd.cmd({0x3D, 0x38});
  EXPECT_NEAR(lcd.frame_hz(), 68.2, 0.05);
}

// The expected values are from System Interface Timing Characteristics (1) and (2).
TEST(hd66712_timing, the_limits_follow_vcc) {
  for (const volts vcc : {4.49_V, 4.5_V}) {
    hd66712_rig lcd;
    lcd.set_supply({vcc, {}, {}, {}});
    const auto expect = [&](const detail::ac_limit& limit, const char* symbol, int low, int high) {
      EXPECT_EQ(limit.symbol, symbol);
      EXPECT_EQ(limit.time, 1ns * (vcc < 4.5_V ? low : high)) << symbol;
    };
    const detail::parallel_timing& bus = lcd.chip().bus().parallel;
    for (const detail::strobe_timing& strobe : {bus.write, bus.read}) {
      expect(strobe.cycle, "tcycE", 1000, 500);
      expect(strobe.active, "PWEH", 450, 230);
      expect(strobe.address_setup, "tAS", 60, 40);
      expect(strobe.address_hold, "tAH", 20, 10);
    }
    expect(bus.write_setup, "tDSW", 195, 80);
    expect(bus.write_hold, "tH", 10, 10);
    expect(bus.read_delay, "tDDR", 360, 160);
    expect(bus.read_hold, "tDHR", 5, 5);
    const detail::serial_timing& serial = lcd.chip().bus().serial;
    for (const detail::serial_clock_timing& clock : {serial.write, serial.read}) {
      expect(clock.cycle, "tSCYC", 1000, 500);
      expect(clock.high, "tSCH", 400, 200);
      expect(clock.low, "tSCL", 400, 200);
    }
    expect(serial.longest_cycle, "tSCYC", 20'000, 20'000);
    expect(serial.select_setup, "tCSU", 60, 60);
    expect(serial.select_hold, "tCH", 20, 20);
    expect(serial.input_setup, "tSISU", 200, 100);
    expect(serial.input_hold, "tSIH", 200, 100);
    expect(serial.output_delay, "tSOD", 360, 160);
    expect(serial.output_hold, "tSOH", 0, 0);
  }
}

// The expected values are from List 1.
TEST(hd66712_extension, lines_reach_their_listed_lengths) {
  const struct {
    std::uint16_t function, extension;
    int width, folded_at, characters;
  } modes[] = {{0x34, 0x08, 5, 12, 52}, {0x3C, 0x08, 5, 12, 32}, {0x3C, 0x09, 5, 0, 20},
               {0x34, 0x0C, 6, 10, 50}, {0x3C, 0x0C, 6, 10, 30}, {0x3C, 0x0D, 6, 0, 20}};
  board module = boards::hd66712_20x4();
  module.segment_drivers = 5;
  for (const auto& mode : modes) {
    hd66712_rig lcd{module};
    lcd.cmd({mode.function, mode.extension, 0x01});
    lcd.data(words(80, 0xFF));
    lcd.cmd({static_cast<std::uint16_t>(mode.function & ~4), 0x0C});
    const auto dots = static_cast<int>(lcd.dots("COM9").rfind('#')) + 1;
    EXPECT_EQ(dots, (mode.characters - mode.folded_at) * mode.width) << mode.characters;
  }
}

TEST(hd66712_extension, lp_has_no_effect_with_ext_high) {
  hd66712_rig lcd{boards::hd66712_20x4()};
  lcd.cmd({0x3D, 0x09, 0x38, 0x01, 0x0C});
  lcd.print("AB");
  lcd.cmd({0x18});
  EXPECT_EQ(lcd.text()[0], "B" + std::string(18, ' ') + "A");
  EXPECT_NEAR(lcd.frame_hz(), 81.8, 0.05);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

// The voltages are from Booster Characteristics, whose load of 0.25 mA the ladder draws.
TEST(hd66712_supply, the_booster_gives_its_typical_voltages) {
  for (const auto& [boost, vci, output] : {std::tuple{2, 4.5, 8.7}, {3, 2.7, 7.7}}) {
    board module = text_only();
    module.vci = volts{vci};
    module.ladder = {5, ohms{output / 0.25e-3 / 5}, {}, boost};
    hd66712_rig lcd{module};
    EXPECT_NEAR(lcd.supply().vlcd.value, output, 1e-6);
    EXPECT_NEAR(lcd.supply().booster.at(boost - 2).value, 5 - output, 1e-6);
  }
}

// The ladder is that of Table 13. At 1 mA, each kilohm drops a volt.
TEST(hd66712_supply, the_ladder_hangs_below_vcc) {
  board module = text_only();
  module.vlcd = 8.7_V;
  module.ladder = {6.7, 1_kohm, 2_kohm, 2};
  const rail_volts rails = hd66712_rig{module}.supply().rails;
  const std::array<double, rail_count> levels{5, 4, 3, 0.3, -0.7, -1.7};
  for (int rail = 0; rail < rail_count; ++rail) EXPECT_NEAR(rails[rail].value, levels[rail], 1e-9);
}

TEST(hd66712_supply, vci_follows_vcc_up_to_5_volts) {
  const auto vlcd = [](volts vcc) { return hd66712_rig{powered_at_zero(vcc)}.supply().vlcd; };
  EXPECT_NEAR(vlcd(4_V) / vlcd(5_V), 0.8, 1e-9);
  EXPECT_NEAR(vlcd(5.5_V) / vlcd(5_V), 1, 1e-9);
}

TEST(hd66712_rom, a00_has_the_codes_of_the_hd44780) {
  hd66712_rig lcd;
  lcd.start();
  lcd.data({0x5C, 0x7E, 0x7F, 0xB1, 0xDD, 0xE0, 0xF4, 0xFF});
  EXPECT_EQ(lcd.text()[0], "¥→←ｱﾝαΩ█");
  EXPECT_THAT(lcd.cell(1, 35), Each("#####"));
  EXPECT_THAT(lcd.encode("A°ア\uE003"), ElementsAre(0x41, 0xDF, 0xB1, 0x03));
  EXPECT_THROW(lcd.print("é"), std::invalid_argument);
}

TEST(hd66712_rom, a02_has_latin_1_letters) {
  board module = text_only();
  module.rom = "A02";
  hd66712_rig lcd{module};
  EXPECT_THAT(lcd.encode("\\~°Äßéÿ"), ElementsAre(0x5C, 0x7E, 0xB0, 0xC4, 0xDF, 0xE9, 0xFF));
}

// The image has the layout of Table 9.
TEST(hd66712_rom, an_eprom_image_replaces_the_dots) {
  board module = text_only();
  module.rom = "custom";
  module.rom_image.assign(0x600, 0);
  const std::array<std::uint8_t, 9> rows{0x11, 0x0A, 0xE4, 0x04, 0x02, 0x01, 0x00, 0x10, 0x1F};
  std::copy(rows.begin(), rows.end(), module.rom_image.begin() + 0x590);
  hd66712_rig lcd{module};
  lcd.start();
  lcd.data({0x59, 0x41, 0x61, 0x80});
  EXPECT_THAT(lcd.cell(1, 0),
              ElementsAre("#...#", ".#.#.", "..#..", "..#..", "...#.", "....#", ".....", "#...."));
  EXPECT_THAT(lcd.cell(1, 5), Each("....."));
  EXPECT_THAT(lcd.cell(1, 10), Each("#####")) << "past its end, an image is erased";
  EXPECT_EQ(lcd.text()[0], "YAa\uFFFD");
}

TEST(hd66712_debug, each_ram_has_a_window_without_gaps) {
  hd66712_rig lcd;
  lcd.start();
  EXPECT_TRUE(lcd.poke_ram(lcd.now(), 40, 'Z'));
  EXPECT_THAT(lcd.text(), ElementsAre("", "Z"));
  lcd.cmd({0x7F});
  lcd.data({0x12});
  lcd.extended({0x4F});
  lcd.data({0x34});
  EXPECT_EQ(lcd.peek_ram(0x103F), 0x12);
  EXPECT_EQ(lcd.peek_ram(0x200F), 0x34);
  for (const int outside : {80, 0x1040, 0x2010, 0x3000}) EXPECT_FALSE(lcd.peek_ram(outside));
}

}  // namespace
}  // namespace lcdvp::test
