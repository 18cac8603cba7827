// The hints about what was sent as text and where, each with near misses that must not give it.
#include "hinted_device.hpp"

namespace lcdvp::test {
namespace {

using ::testing::AllOf;
using ::testing::Not;

board with_rom(const char* rom, board module = boards::hd44780_20x4()) {
  module.rom = rom;
  return module;
}

std::vector<hint> hints_for(std::string_view bytes, const board& module = with_rom("A00")) {
  started_device rig{module};
  send_bytes(rig, bytes);
  return rig.lcd.hints(rig.now());
}

auto is_only(const char* name) { return ElementsAre(::testing::Field(&hint::name, name)); }

struct numbered_lines : origin_source {
  id current_origin() override { return line; }
  origin describe_origin(id which, picoseconds /*time*/) override {
    return {"main.c:" + std::to_string(which), {}, {}};
  }
  id line = 1;
};

TEST(line_ending, comes_on_every_chip_with_text) {
  for (const benchmarks::lit_board& setup : benchmarks::lit_boards()) {
    if (setup.module.chip == "hd66751s") continue;
    SCOPED_TRACE(setup.module.chip);
    paced_device rig{setup.module};
    play(rig, setup.start);
    rig.print("Ready");
    EXPECT_THAT(hints_of(rig), IsEmpty());
    const std::uint16_t half_size = rig.lcd.encode("A").at(0) - 'A';
    for (const char ending : {'\r', '\n'})
      rig.data({static_cast<std::uint16_t>(half_size | ending)});
    EXPECT_THAT(hints_of(rig), ElementsAre("line-ending"));
  }
  EXPECT_THAT(hints_for("one\ntwo").at(0).message,
              AllOf(HasSubstr("0A for LF"), Not(HasSubstr("CR"))));
}

TEST(line_ending, spares_user_characters_0a_and_0d_even_if_they_are_defined_later) {
  started_device rig;
  send_bytes(rig, "Level\r\n");
  for (const std::uint16_t address : {0x50, 0x68}) {
    rig.cmd({address});
    rig.data({0x04, 0x0E, 0x1F, 0, 0, 0, 0, 0});
  }
  EXPECT_THAT(hints_of(rig), IsEmpty());
}

TEST(line_ending, spares_a_tour_of_the_rom_and_an_ending_beyond_the_glass) {
  started_device tour;
  for (std::uint16_t code = 0; code < 0x100; ++code) {
    tour.cmd({0x01});
    tour.print("Code " + std::to_string(code));
    tour.data({code});
    tour.master.wait(1s);
  }
  EXPECT_THAT(hints_of(tour), IsEmpty());
  EXPECT_THAT(hints_for("Sixteen letters.\r\n", boards::hd44780_16x2()), IsEmpty());
}

TEST(utf8_text, gives_the_codes_of_the_boards_own_rom) {
  // HD44780U Table 4
  const auto japanese = hints_for("Küche 21°C");
  ASSERT_THAT(japanese, is_only("utf8-text"));
  EXPECT_EQ(japanese[0].advice, "Send F5 for 'ü', DF for '°'.");
  EXPECT_EQ(hints_for("Küche 21°C", with_rom("A02")).at(0).advice, "Send FC for 'ü', B0 for '°'.");
  EXPECT_THAT(hints_for("Café").at(0).advice, HasSubstr("ROM A00 has no 'é'"));
  for (const char* text :
       {"ÜBER", "Größe", "5 µs", "10 kΩ", "3 €", "Привет", "温度計", "ｵﾝﾄﾞ", "Łódź", "m²"}) {
    for (const char* rom : {"A00", "A02"})
      EXPECT_THAT(hints_for(text, with_rom(rom)), is_only("utf8-text")) << text << rom;
  }
}

TEST(utf8_text, comes_on_every_chip_with_text) {
  for (const benchmarks::lit_board& setup : benchmarks::lit_boards()) {
    if (setup.module.chip == "hd66751s") continue;
    paced_device rig{setup.module};
    play(rig, setup.start);
    send_bytes(rig, "テスト");
    EXPECT_THAT(hints_of(rig), ElementsAre("utf8-text")) << setup.module.chip;
  }
}

TEST(utf8_text, spares_katakana_that_happens_to_be_valid_utf8) {
  // These give C3 BC, D0 B0, C2 B0, C4 B9, C5 BC, CE BC and D2 B2 among others.
  for (const char* text : {"ﾃｼ", "ﾐｰ", "ﾂｰ", "ﾄｹ ﾅｼ", "LEDﾃｽﾄ", "ERRORﾅｼ", "errorﾅｼ", "3ﾎｼ",
                           "ﾒｲﾝ ﾒﾆｭｰ", "ﾐｰﾐｰ", "ﾃｽﾄ ﾃﾞｰﾀ 21ﾟC", "ﾂｰﾙ2"}) {
    started_device rig{with_rom("A00")};
    rig.print(text);
    EXPECT_THAT(hints_of(rig), IsEmpty()) << text;
  }
}

TEST(utf8_text, spares_half_size_letters_and_kanji) {
  const benchmarks::lit_board setup = benchmarks::lit_hd66730();
  paced_device rig{setup.module};
  play(rig, setup.start);
  rig.print("C0 d00d00 P1P2P3温度");
  EXPECT_THAT(hints_of(rig), IsEmpty());
}

TEST(wrong_rom, gives_the_codes_that_the_rom_has_and_names_those_that_it_lacks) {
  const auto found = hints_for(
      "30\xB0"
      "C bl\xE5"
      "b\xE6r \xF8l");
  ASSERT_THAT(found, is_only("wrong-rom"));
  EXPECT_THAT(found[0].advice, HasSubstr("Send DF for '°'. ROM A00 has no 'å', 'æ', 'ø'"));
  for (const char* text : {"K\xFC"
                           "che",
                           "K\xE4se",
                           "Stra\xDF"
                           "e",
                           "Se\xF1or", "S\xF8ren",
                           "\xDC"
                           "ber",
                           "caf\xE9", "5 \xB5s"}) {
    EXPECT_THAT(hints_for(text), is_only("wrong-rom")) << text;
    EXPECT_THAT(hints_for(text, with_rom("A00", boards::hd66712_16x2())), is_only("wrong-rom"))
        << text;
    EXPECT_THAT(hints_for(text, with_rom("A02")), IsEmpty()) << text;
  }
  EXPECT_EQ(hints_for("21\xDF"
                      "C",
                      with_rom("A02"))
                .at(0)
                .advice,
            "Send B0 for '°'.");
}

TEST(wrong_rom, spares_the_japanese_roms_own_signs) {
  for (const char* text : {"21°C", "21 °C", "temp°c", "10kΩ", "4.7 kΩhm", "50µs", "timeµs",
                           "Küche Käse", "Straße Señor", "2πr sinθ", "min⁻ sec⁻", "10ｰ20",
                           "1ｰ Start", "price円", "ab█cd ab÷cd", "AﾄB", "onﾄoff ﾃｽﾄ", "ﾛitem"}) {
    started_device rig{with_rom("A00")};
    rig.print(text);
    EXPECT_THAT(hints_of(rig), IsEmpty()) << text;
  }
  EXPECT_THAT(hints_for("si\xE7n e\xF1ual t\xF9\xF0"
                        "e"),
              IsEmpty());  // g, q, y and p with descenders
}

TEST(wrong_rom, spares_text_whose_halves_have_slipped) {
  // These are "World" and "Volume off" with a half lost.
  EXPECT_THAT(hints_for("Wov\306B"), IsEmpty());
  EXPECT_THAT(hints_for("VolV\326R\006\366f"), IsEmpty());
  EXPECT_THAT(hints_for("K\334CHE"), is_only("wrong-rom"));
}

TEST(text_hints, name_the_write_and_outlast_a_clear_and_a_load) {
  numbered_lines firmware;
  started_device rig;
  rig.lcd.log().set_origin_source(&firmware);
  rig.print("Starting up");
  rig.cmd({0x80});
  firmware.line = 7;
  send_bytes(rig, "Tür\r\n");
  firmware.line = 8;
  rig.cmd({0x01});
  device loaded{rig.lcd.board()};
  loaded.log().set_origin_source(&firmware);
  loaded.load(rig.lcd.save());
  const auto found = loaded.hints(rig.now());
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(found[0].name, "utf8-text");
  EXPECT_EQ(found[1].name, "line-ending");
  for (const hint& each : found) EXPECT_EQ(each.origin.where, "main.c:7");
}

TEST(text_hints, come_for_a_cell_that_has_been_rewritten_many_times) {
  started_device rig;
  for (int round = 0; round < 100; ++round) {
    rig.cmd({0x80});
    send_bytes(rig, round < 99 ? "Kitchen" : "Küche");
    rig.master.wait(1s);
  }
  EXPECT_THAT(hints_of(rig), ElementsAre("utf8-text"));
}

const word_master::words smiley{0x00, 0x0A, 0x00, 0x04, 0x11, 0x0E, 0x00, 0x00};

TEST(text_in_cgram, comes_for_a_code_straight_after_its_pattern) {
  for (const benchmarks::lit_board& setup :
       {benchmarks::lit_hd44780(), benchmarks::lit_hd66712(), benchmarks::lit_hd66704()}) {
    SCOPED_TRACE(setup.module.chip);
    paced_device rig{setup.module};
    play(rig, setup.start);
    rig.print("Mood");
    rig.cmd(setup.module.chip == "hd66704" ? word_master::words{0xA0, 0xC0}
                                           : word_master::words{0x40});
    rig.data(smiley);
    EXPECT_THAT(hints_of(rig), IsEmpty());
    rig.data({0x00});
    EXPECT_EQ(only_hint(rig).name, "text-in-cgram");
    EXPECT_THAT(only_hint(rig).message, HasSubstr("the code 00"));
  }
}

// HD44780U Table 5: the three upper bits of a pattern's rows are not shown.
TEST(text_in_cgram, spares_dots_that_are_kept_as_letters_and_then_shown) {
  started_device rig;
  rig.cmd({0x40});
  rig.print("@J@DQN@@");
  rig.print("DNUDDDD@");
  EXPECT_EQ(only_hint(rig).name, "text-in-cgram");
  rig.cmd({0x80});
  rig.data({0x01});
  EXPECT_THAT(hints_of(rig), IsEmpty());

  rig.cmd({0x48});
  rig.print("DDDDUND@");
  EXPECT_THAT(hints_of(rig), IsEmpty());
  rig.print("21 C");
  EXPECT_THAT(only_hint(rig).message, HasSubstr("\"21 C\""));
}

// HD66712 Table 7: with FW = 1, bit 5 is a dot.
TEST(text_in_cgram, spares_six_dots_that_are_kept_as_letters_and_then_shown) {
  started_device rig{boards::hd66712_16x2()};
  rig.cmd({0x3C, 0x0C, 0x38, 0x40});
  rig.print("@a@LR^@@");
  EXPECT_EQ(only_hint(rig).name, "text-in-cgram");
  rig.cmd({0x80});
  rig.data({0x00});
  EXPECT_THAT(hints_of(rig), IsEmpty());
}

TEST(text_in_cgram, stays_for_capitals_after_a_character_that_is_shown) {
  started_device rig;
  rig.cmd({0x40});
  rig.data(smiley);
  rig.print("DISTANCE");
  rig.cmd({0x80});
  rig.data({0x00});
  EXPECT_THAT(only_hint(rig).message, HasSubstr("\"DISTANCE\""));
}

TEST(text_in_cgram, spares_a_next_pattern_and_a_character_that_is_shown) {
  started_device two_patterns;
  two_patterns.cmd({0x40});
  two_patterns.data(smiley);
  two_patterns.data({0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00});
  EXPECT_THAT(hints_of(two_patterns), IsEmpty());

  started_device one_byte_too_many;
  one_byte_too_many.cmd({0x40});
  one_byte_too_many.data(smiley);
  one_byte_too_many.data({0x00});
  one_byte_too_many.cmd({0x80});
  one_byte_too_many.data({0x00});
  one_byte_too_many.cmd({0x01});
  EXPECT_THAT(hints_of(one_byte_too_many), IsEmpty());
}

using placed_texts = std::vector<std::pair<std::uint16_t, const char*>>;

std::vector<hint> hints_for_rows(const board& module, const placed_texts& texts) {
  started_device rig{module};
  if (module.chip == "hd66712") rig.cmd({0x3C, 0x09, 0x38, 0x01});
  for (const auto& [address, text] : texts) {
    rig.cmd({static_cast<std::uint16_t>(0x80 | address)});
    rig.print(text);
  }
  return rig.lcd.hints(rig.now());
}

TEST(row_addresses, names_the_right_starts_on_each_module_of_four_rows) {
  const std::vector<std::pair<board, std::array<std::uint16_t, 4>>> modules{
      {boards::hd44780_16x4(), {0x00, 0x40, 0x10, 0x50}},
      {boards::hd44780_20x4(), {0x00, 0x40, 0x14, 0x54}},
      {boards::hd66712_20x4(), {0x00, 0x20, 0x40, 0x60}}};
  const char* const right[] = {"00, 40, 10 and 50", "00, 40, 14 and 54", "00, 20, 40 and 60"};
  for (std::size_t own = 0; own < modules.size(); ++own) {
    for (std::size_t meant = 0; meant < modules.size(); ++meant) {
      SCOPED_TRACE(modules[own].first.name + " as " + modules[meant].first.name);
      const auto& at = modules[meant].second;
      const auto found = hints_for_rows(modules[own].first, {{at[0], "first row"},
                                                             {at[1], "second row"},
                                                             {at[2], "the third row"},
                                                             {at[3], "fourth row"}});
      if (own == meant) {
        EXPECT_THAT(found, IsEmpty());
        continue;
      }
      ASSERT_THAT(found, is_only("row-addresses"));
      EXPECT_THAT(found[0].message, HasSubstr(right[meant]));
      EXPECT_THAT(found[0].advice, HasSubstr(right[own]));
    }
  }
  EXPECT_THAT(
      hints_for_rows(boards::hd44780_16x4(), {{0x40, "two"}, {0x14, "three"}, {0x54, "four"}}),
      is_only("row-addresses"));
}

TEST(row_addresses, spares_indented_text_and_values_at_the_end_of_a_row) {
  for (const placed_texts& texts :
       {placed_texts{{0x40, "Title"}, {0x14, "centred"}},
        {{0x10, "In:"}, {0x14, "21"}, {0x40, "x"}, {0x54, "19"}},
        {{0x04, "one"}, {0x44, "two"}, {0x14, "three"}, {0x54, "four"}}}) {
    EXPECT_THAT(hints_for_rows(boards::hd44780_16x4(), texts), IsEmpty());
  }
  for (const placed_texts& texts :
       {placed_texts{{0x10, "21 C"}, {0x50, "45 %"}},
        {{0x10, "21 C"}, {0x14, "third"}, {0x50, "45 %"}, {0x54, "fourth"}},
        {{0x10, "21.5 C"}},
        {{0x00, "A text that runs on into row 3"}}}) {
    EXPECT_THAT(hints_for_rows(boards::hd44780_20x4(), texts), IsEmpty());
  }
}

TEST(lines_mismatch, names_the_field_and_when_it_was_set_or_that_it_never_was) {
  started_device never_set{boards::hd66712_20x4()};
  never_set.print("Hi");
  EXPECT_THAT(only_hint(never_set).message, HasSubstr("NW was never set"));
  EXPECT_THAT(only_hint(never_set).advice, HasSubstr("Set NW to 1"));

  paced_device one_line{boards::hd44780_16x2()};
  one_line.master.wait_until(20ms);
  one_line.cmd({0x30, 0x0C});
  one_line.print("Hi");
  EXPECT_THAT(only_hint(one_line).message, HasSubstr("N was set to 0 at 20"));
  EXPECT_NEAR(in_seconds(only_hint(one_line).time), 0.02, 1e-5);

  const auto advice_after = [](const benchmarks::lit_board& setup,
                               const std::vector<benchmarks::bus_word>& words) {
    paced_device rig{setup.module};
    play(rig, setup.start);
    play(rig, words);
    rig.print("Hi");
    return only_hint(rig).advice;
  };
  EXPECT_THAT(advice_after(benchmarks::lit_hd66704(), {{false, 0x3C}}), HasSubstr("Set NL to 5"));
  EXPECT_THAT(advice_after(benchmarks::lit_hd66726(), {{false, 0x3A}}), HasSubstr("Set NL to 5"));
  EXPECT_THAT(advice_after(benchmarks::lit_hd66730(), {{false, 1}, {true, 0x74}, {false, 9}}),
              HasSubstr("Set DT to 3"));
}

}  // namespace
}  // namespace lcdvp::test
