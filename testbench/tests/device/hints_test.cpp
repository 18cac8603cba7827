// Each hint of the models, and a near miss that must not give it.
#include "hinted_device.hpp"

namespace lcdvp::test {
namespace {

board on_bus(bus_kind bus, board module = boards::hd44780_16x2()) {
  module.bus = bus;
  return module;
}

TEST(hints, display_off_comes_on_every_chip_until_what_was_written_shows) {
  for (const benchmarks::lit_board& setup : benchmarks::lit_boards()) {
    SCOPED_TRACE(setup.module.chip);
    paced_device shown{setup.module};
    play(shown, setup.start);
    shown.data(setup.noise(8));
    EXPECT_THAT(hints_of(shown), IsEmpty());

    // The last word but one of an indexed chip turns its display on, and the last of the others.
    const bool indexed = setup.start.back().value == 9 || setup.start.back().value == 0x12;
    auto words = setup.start;
    const benchmarks::bus_word turn_on = *(words.end() - (indexed ? 2 : 1));
    (words.end() - (indexed ? 2 : 1))->value &= indexed ? 0 : ~4;
    paced_device dark{setup.module};
    play(dark, words);
    dark.data(setup.noise(8));
    EXPECT_THAT(hints_of(dark), ElementsAre("display-off"));
    if (indexed) play(dark, {*(words.end() - 3)});
    play(dark, {turn_on});
    EXPECT_THAT(hints_of(dark), IsEmpty());
  }
}

TEST(hints, display_off_names_a_missing_supply_and_spares_a_display_that_was_on) {
  benchmarks::lit_board setup = benchmarks::lit_hd66704();
  paced_device unsupplied{setup.module};
  play(unsupplied, setup.start);
  unsupplied.cmd({0x08});  // AMP
  unsupplied.print("Hello");
  EXPECT_THAT(only_hint(unsupplied).message, HasSubstr("too little LCD supply"));
  EXPECT_THAT(only_hint(unsupplied).advice, HasSubstr("Turn the LCD supply on"));

  started_device rig;
  rig.print("Hello");
  rig.master.wait(100ms);
  rig.cmd({0x08});
  EXPECT_THAT(hints_of(rig), IsEmpty());
}

TEST(hints, extension_left_on_needs_text_that_suffers_from_it) {
  paced_device font_bit;
  font_bit.cmd({0x3C, 0x0C, 0x01});
  font_bit.print("Hello");
  EXPECT_EQ(only_hint(font_bit).name, "extension-left-on");
  EXPECT_THAT(only_hint(font_bit).advice, HasSubstr("hd44780-16x2"));

  started_device scroller{boards::hd66712_16x2()};
  scroller.cmd({0x3C, 0x13, 0x81});
  scroller.print("Hello");
  EXPECT_THAT(hints_of(scroller), IsEmpty());
  scroller.cmd({0x10, 0xC0});
  scroller.print("second row");
  EXPECT_THAT(hints_of(scroller), ElementsAre("extension-left-on"));
}

TEST(hints, bus_width_comes_either_way_but_not_for_halves_on_the_upper_lines) {
  const auto strobes = [](paced_device& rig, bool rs, const word_master::words& values) {
    for (const std::uint16_t each : values) rig.master.strobe(rs, each);
  };
  paced_device wide{on_bus(bus_kind::m68_8)};
  strobes(wide, false, {0x28, 0x0C, 0x01});
  EXPECT_THAT(only_hint(wide).message, HasSubstr("DL is 0"));

  paced_device narrow{on_bus(bus_kind::m68_4)};
  strobes(narrow, false, {3, 8, 0, 0xC});
  strobes(narrow, true, {4, 8});
  EXPECT_THAT(only_hint(narrow).message, HasSubstr("DL is 1"));

  paced_device upper_lines{on_bus(bus_kind::m68_8)};
  strobes(upper_lines, false, {0x20, 0x20, 0x80, 0x00, 0xC0});
  strobes(upper_lines, true, {0x40, 0x80});
  EXPECT_THAT(upper_lines.text(), ElementsAre("H", ""));
  EXPECT_THAT(hints_of(upper_lines), IsEmpty());
}

TEST(hints, bus_width_spares_a_stray_write_that_the_start_up_clears) {
  paced_device rig{on_bus(bus_kind::m68_4)};
  rig.master.strobe(true, 0xF);
  for (const std::uint16_t half : {3, 3, 3, 2}) rig.master.strobe(false, half);
  rig.cmd({0x28, 0x0C, 0x01});
  rig.print("Hi");
  EXPECT_THAT(rig.text(), ElementsAre("Hi", ""));
  EXPECT_THAT(hints_of(rig), IsEmpty());
}

TEST(hints, out_of_step_says_since_when_and_spares_a_proper_restart) {
  started_device rig{on_bus(bus_kind::m68_4)};
  rig.print("one");
  rig.master.strobe(true, 4);
  rig.start_in_halves();
  rig.cmd({0x28, 0x0C, 0x01});
  rig.print("two");
  EXPECT_THAT(hints_of(rig), IsEmpty());

  rig.master.wait_until(1s);
  // Halves in quick pairs would meet a busy chip, and so fall back into step.
  for (const std::uint16_t half : {0x2, 0x2, 0x8, 0x0, 0xC}) rig.master.strobe(false, half);
  for (const std::uint16_t half : {0x4, 0x8, 0x6, 0x9}) rig.master.strobe(true, half);
  EXPECT_EQ(only_hint(rig).name, "out-of-step");
  EXPECT_NEAR(in_seconds(only_hint(rig).time), 1, 1e-5);
}

TEST(hints, lines_mismatch_spares_a_mode_that_is_passed_through_and_folded_rows) {
  for (const board& module : {boards::hd44780_16x2(), boards::hd44780_20x4(),
                              boards::hd44780_16x1(), boards::hd66712_16x2()}) {
    paced_device one_line{module};
    one_line.cmd({0x30, 0x0C});
    paced_device two_lines{module};
    two_lines.cmd({0x30, 0x0C, 0x38});
    for (paced_device* each : {&one_line, &two_lines}) each->print("Hi");
    EXPECT_THAT(hints_of(one_line), ElementsAre("lines-mismatch")) << module.name;
    EXPECT_THAT(hints_of(two_lines), IsEmpty()) << module.name;
  }
  started_device too_few{boards::hd66712_20x4()};
  too_few.print("Hi");
  EXPECT_THAT(only_hint(too_few).message,
              HasSubstr("set to 2 lines, but the glass is wired for 4"));
}

TEST(hints, text_off_glass_quotes_the_text_and_spares_a_marquee_and_padding) {
  started_device rig;
  rig.print("Sixteen letters.    ");
  EXPECT_THAT(hints_of(rig), IsEmpty());
  rig.print("and more");
  EXPECT_THAT(only_hint(rig).message, HasSubstr("\"and more\""));
  rig.cmd({0x01});
  EXPECT_THAT(hints_of(rig), ElementsAre("text-off-glass"));

  started_device marquee;
  marquee.print("Sixteen letters. And many more");
  marquee.cmd({0x18});
  EXPECT_THAT(hints_of(marquee), IsEmpty());
}

TEST(hints, text_in_cgram_spares_patterns_with_stray_upper_bits) {
  started_device rig;
  rig.cmd({0x40});
  rig.data({0xFF, 0xFF, 0xE0, 0x20, 0x20, 0x20, 0x1F, 0x41});
  rig.data({0x04, 0x0E, 0x1F, 0, 0, 0, 0, 0});
  EXPECT_THAT(hints_of(rig), IsEmpty());
  rig.print("21 C");
  EXPECT_EQ(only_hint(rig).name, "text-in-cgram");
  EXPECT_THAT(only_hint(rig).message, HasSubstr("\"21 C\""));

  started_device blinking{boards::hd66712_16x2()};
  blinking.cmd({0x3E, 0x38, 0x40});
  blinking.data({0x44, 0x4E, 0x55, 0x44});
  EXPECT_THAT(hints_of(blinking), IsEmpty());
}

TEST(hints, flicker_spares_a_clock_and_screens_that_differ) {
  const auto redraw = [](picoseconds pause, bool same) {
    started_device rig;
    for (char round = 0; round < 10; ++round) {
      rig.cmd({0x01});
      rig.print(same ? std::string{"Time 12:0"} + static_cast<char>('0' + round)
                     : std::string(8, 'a' + round));
      rig.master.wait(pause);
    }
    return hints_of(rig);
  };
  EXPECT_THAT(redraw(50ms, true), ElementsAre("flicker"));
  EXPECT_THAT(redraw(1s, true), IsEmpty());
  EXPECT_THAT(redraw(50ms, false), IsEmpty());
}

TEST(hints, needless_writes_spares_a_screen_that_is_rewritten_now_and_then) {
  const auto rewrite = [](picoseconds pause) {
    started_device rig;
    for (int round = 0; round < 100; ++round) {
      rig.cmd({0x80});
      rig.print("The same again");
      rig.master.wait(pause);
    }
    return rig.lcd.hints(rig.now());
  };
  // The first round changes all but the two blanks.
  EXPECT_THAT(rewrite(1ms).at(0).message, HasSubstr("1388 of 1400"));
  EXPECT_THAT(rewrite(200ms), IsEmpty());
}

TEST(hints, rw_not_wired_needs_polls_in_a_row) {
  started_device rig;
  rig.cmd({0xFF, 0x80, 0xFF, 0x80});
  EXPECT_THAT(hints_of(rig), IsEmpty());
  rig.cmd({0xFF, 0xFF});
  EXPECT_THAT(hints_of(rig), ElementsAre("rw-not-wired"));

  paced_device indexed{boards::hd66730_6x2()};
  indexed.cmd({0xFF, 0xFF});
  EXPECT_THAT(hints_of(indexed), ElementsAre("rw-not-wired"));
}

TEST(hints, a_copy_has_them_too_and_none_is_a_violation) {
  started_device rig;
  rig.print("Sixteen letters. And more");
  const device copy = rig.lcd;
  EXPECT_EQ(copy.hints(rig.now()).at(0).message, only_hint(rig).message);
  EXPECT_THAT(rig.fired(), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::test
