// What a run says of itself: its hints, causes, waivers and terminal report.
#include <regex>

#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

class verdict : public firmware_test {
 protected:
  static words hints_in(const nlohmann::json& report) {
    words names;
    for (const auto& each : report["hints"]) names.push_back(each["hint"]);
    return names;
  }
  /// What the terminal shows below the screen.
  std::string findings(const words& options = {}) const {
    const std::string out = lcdvp(words{"run", "main.elf"} + options).out;
    return out.substr(out.find("on average\n\n") + 12);
  }
  static words advised_option(const nlohmann::json& hint) {
    std::smatch found;
    const std::string advice = hint["advice"];
    EXPECT_TRUE(std::regex_search(advice, found, std::regex{"(--[a-z-]*pins) (\\S+)"})) << advice;
    return {found[1], found[2]};
  }
};

const std::string greets =
    R"(int main(void) { hd66712_init(); hd66712_print("Hello"); for (;;); })";

TEST_F(verdict, text_behind_a_display_that_is_off_is_nothing_shown) {
  build(
      "int main(void) { hd66712_init(); command(0x08);\n hd66712_print(\"Hello\");\n for (;;) {} "
      "}");
  const auto report = run(1);
  EXPECT_THAT(hints_in(report), ElementsAre("display-off"));
  EXPECT_EQ(violation(report, "nothing-shown")["follows_from"], "display-off");
  EXPECT_THAT(report["hints"][0]["callers"].back(), HasSubstr("main.c:2"));
  EXPECT_EQ(report["ended_at"]["function"], "main");
  EXPECT_THAT(findings(), HasSubstr("PASSED at typ: 1 warning, 1 hint; the screen is blank"));
}

TEST_F(verdict, text_that_was_shown_and_then_erased_is_no_finding) {
  build(R"(int main(void) { hd66712_init(); hd66712_print("Hi"); _delay_ms(50);
    hd66712_move_to(0, 0); hd66712_print("  "); for (;;); })");
  const auto report = run(0);
  EXPECT_THAT(hints_in(report), IsEmpty());
  // The driver's start-up has four single strobes and two whole function sets.
  EXPECT_EQ(report["instructions"], (nlohmann::json{{"RAM write", 4},
                                                    {"clear display", 1},
                                                    {"display on/off control", 2},
                                                    {"entry mode set", 1},
                                                    {"extension function set", 1},
                                                    {"function set", 6},
                                                    {"set DDRAM address", 1}}));
  EXPECT_THAT(findings(), HasSubstr("no violations; the screen is blank"));
}

TEST_F(verdict, wrong_pins_give_the_wiring_hint_first_with_an_option_that_works) {
  build(greets);
  for (const char* pins :
       {"rs=PB4,e=PB3,d4=PD2,d5=PD3,d6=PD4,d7=PD5", "rs=PB4,e=PB3,d4=PD5,d5=PD4,d6=PD2,d7=PD3",
        "rs=PB3,e=PB4,d4=PD5,d5=PD4,d6=PD3,d7=PD2", "rs=8,e=9,d4=4,d5=5,d6=6,d7=7",
        "rs=PD2,e=PD3,d4=PB3,d5=PB4,d6=PC0,d7=PC1"}) {
    const auto report = run(1, {"--pins", pins});
    ASSERT_THAT(hints_in(report), ElementsAre("wiring")) << pins;
    for (const auto& each : report["violations"]) EXPECT_EQ(each["follows_from"], "wiring");
    EXPECT_EQ(row(run(0, advised_option(report["hints"][0])), 1), "Hello");
    const std::string shown = findings({"--pins", pins});
    EXPECT_EQ(shown.rfind("hint: the display gets no valid start-up", 0), 0U) << shown;
    EXPECT_LE(std::count(shown.begin(), shown.end(), '\n'), 10) << shown;
  }
}

TEST_F(verdict, auto_finds_a_short_start_up_on_a_ports_pins_and_no_wiring_that_shows_nothing) {
  const auto build_with = [&](const std::string& start_up) {
    build(R"(static void send(char rs, const char* words) { for (; *words; ++words) {
        PORTB = rs; PORTD = *words; _delay_us(1); PORTB |= 4; _delay_us(1); PORTB &= ~4; _delay_ms(3); } }
      int main(void) { DDRB = 5; DDRD = 255; send(0, ")" +
          start_up + R"("); send(1, "Oven 3"); for (;;); })");
  };
  const words command{"run", "main.elf", "--board", "hd44780-16x2", "--pins", "auto"};
  for (const char* start_up :
       {R"(\x38\x0C\x01\x06)", R"(\x3C\x0F\x01\x06\x82)", R"(\x38\x0E)", R"(\x0F\x01)"}) {
    build_with(start_up);
    EXPECT_THAT(
        lcdvp(command).out,
        HasSubstr("--pins rs=PB0,e=PB2,d0=PD0,d1=PD1,d2=PD2,d3=PD3,d4=PD4,d5=PD5,d6=PD6,d7=PD7\n"))
        << start_up;
  }
  build_with(R"(\x38\x0C\x01\x06\xA0)");
  const outcome hidden = lcdvp(command);
  EXPECT_EQ(hidden.status, 2);
  EXPECT_THAT(hidden.err, HasSubstr("nothing shows"));
}

TEST_F(verdict, a_capture_and_a_backpack_get_the_wiring_hint_too) {
  build(greets);
  run(0, {"--vcd", "bus.vcd", "--time", "0.1s"});
  const auto replay = [&](const words& options) {
    return lcdvp(words{"replay", "bus.vcd", "--json", "-"} + options).report()["runs"][0];
  };
  const auto swapped = replay({"--pins", "rs=RS,e=E,d4=DB7,d5=DB6,d6=DB5,d7=DB4"});
  ASSERT_THAT(hints_in(swapped), ElementsAre("wiring"));
  EXPECT_EQ(row(replay(advised_option(swapped["hints"][0])), 1), "Hello");

  build(R"(static void port(uint8_t pins) {
      for (int bit = 0; bit < 8; ++bit, pins <<= 1) { PORTC = pins >> 7; PORTC |= 2; }
      PORTC |= 4; _delay_us(800); }
    static void half(uint8_t rs, uint8_t n) { port(rs << 6 | n); port(rs << 6 | 16 | n); port(rs << 6 | n); }
    int main(void) { DDRC = 7; half(0, 2);
      for (const char* c = "\x28\x0C\x01\x06Hello"; *c; ++c) { half(*c > 0x40, *c >> 4); half(*c > 0x40, *c & 15); }
      for (;;); })");
  const words backpack{"--board", "hd44780-16x2", "--backpack",
                       "74hc595", "--pins",       "sda=PC0,scl=PC1,latch=PC2"};
  const auto report = run(1, backpack);
  ASSERT_THAT(hints_in(report), ElementsAre("wiring"));
  EXPECT_EQ(row(run(0, backpack + advised_option(report["hints"][0])), 1), "Hello");
}

TEST_F(verdict, a_timing_fault_on_the_right_pins_gives_no_wiring_hint_and_no_advice_to_poll) {
  build(
      R"(int main(void) { DDRB = 4; hd66712_init(); hd66712_print("Hi"); command(0x02); hd66712_put('x'); for (;;); })");
  const auto report = run(1);
  EXPECT_THAT(hints_in(report), IsEmpty());
  EXPECT_TRUE(violation(report, "write-while-busy")["follows_from"].is_null());
  EXPECT_THAT(violation(report, "write-while-busy")["advice"], Not(HasSubstr("Poll")));
  const auto polled = run(1, {"--pins", "rs=12,rw=10,e=11,d4=5,d5=4,d6=3,d7=2"});
  EXPECT_THAT(violation(polled, "write-while-busy")["advice"], HasSubstr("Poll"));
}

TEST_F(verdict, a_second_display_with_more_text_is_no_reason_to_blame_the_wiring) {
  build(
      R"(static void other(char rs, const char* words) { for (; *words; ++words) for (char half = 0; half < 2; ++half) {
      PORTC = rs << 4 | (half ? *words & 15 : *words >> 4); PORTC |= 32; _delay_us(1); PORTC &= 31; _delay_ms(3); } }
    int main(void) { hd66712_init(); command(1); _delay_us(500); hd66712_print("Temperature");
      DDRC = 63; other(0, "\x33\x32\x28\x0C\x01\x06");
      for (;;) { other(0, "\x80"); other(1, "Distance to wall"); } })");
  const std::string shown = findings({"--board", "hd44780-16x2"});
  EXPECT_THAT(shown.substr(0, shown.find('\n')), HasSubstr("[write-while-busy]"));
}

TEST_F(verdict, a_strobe_lost_in_the_change_to_4_bits_is_no_wiring_fault) {
  build(R"(int main(void) { CONTROL_DDR = RS | E; DATA_DDR = DATA; write_nibble(2); write_nibble(8);
    for (const char* code = "\x08\x0C\x06\x01"; *code; ++code) { _delay_ms(3); command(*code); }
    _delay_ms(3); hd66712_print("Hello"); for (;;); })");
  const auto report = run(1, {"--board", "hd44780-16x2"});
  EXPECT_EQ(row(report, 1), "Hello");
  EXPECT_THAT(hints_in(report), Not(::testing::Contains("wiring")));
  EXPECT_TRUE(violation(report, "write-while-busy")["follows_from"].is_null());
}

TEST_F(verdict, function_sets_sent_as_two_halves_lose_one_strobe_and_keep_their_wiring) {
  build(R"(int main(void) { CONTROL_DDR = RS | E; DATA_DDR = DATA;
    for (const char* code = "\x30\x30\x30\x20\x28\x08\x01\x06\x0C"; *code; ++code) {
      write_nibble(*code >> 4); _delay_us(180); write_nibble(*code & 15); _delay_ms(5); }
    hd66712_print("Hello, world"); for (;;); })");
  const auto report = run(1, {"--board", "hd44780-16x2", "--pins", "auto"});
  EXPECT_EQ(row(report, 1), "Hello, world");
  EXPECT_THAT(hints_in(report), IsEmpty());
  ASSERT_EQ(report["violations"].size(), 1U);
  EXPECT_THAT(violation(report, "write-while-busy")["message"], HasSubstr("into return home"));
}

TEST_F(verdict, polling_with_rw_tied_low_names_the_pin_to_add) {
  build(R"(int main(void) { DDRB = 1; hd66712_init(); DATA_DDR = 0; PORTB = 1;
    for (char busy = 1; busy;) for (char half = 0; half < 2; ++half) {
      _delay_us(1); PORTB |= E; _delay_us(1); if (!half) busy = PIND & DB7; PORTB &= ~E; }
    _delay_us(1); PORTB = 0; DATA_DDR = DATA; hd66712_print("Hello"); for (;;); })");
  const auto report = run(1, {"--time", "0.1s"});
  ASSERT_THAT(hints_in(report), ElementsAre("rw-not-wired"));
  for (const auto& each : report["violations"]) EXPECT_EQ(each["follows_from"], "rw-not-wired");
  EXPECT_EQ(row(run(0, advised_option(report["hints"][0])), 1), "Hello");
}

TEST_F(verdict, a_start_up_that_came_during_the_reset_is_the_cause) {
  build(R"(int main(void) { CONTROL_DDR = RS | E; DATA_DDR = DATA; write_nibble(2); _delay_us(100);
    command(0x28); _delay_ms(20); command(0x0C); hd66712_print("Hello"); for (;;); })");
  const words cold{"--board", "hd44780-16x2", "--set", "head_start=0ms"};
  const auto report = run(1, cold);
  EXPECT_TRUE(violation(report, "access-during-reset")["follows_from"].is_null());
  EXPECT_EQ(violation(report, "write-while-busy")["follows_from"], "access-during-reset");
  const std::string shown = findings(cold);
  EXPECT_THAT(shown.substr(0, shown.find('\n')), HasSubstr("[access-during-reset]"));
}

TEST_F(verdict, an_rs_pin_that_is_no_output_is_the_cause) {
  build(R"(int main(void) { CONTROL_DDR = E; DATA_DDR = DATA;
    for (const char* half = "\3\3\3\2"; *half; ++half) { write_nibble(*half); _delay_ms(5); }
    command(0x28); command(0x0C); hd66712_print("Hello"); for (;;); })");
  const std::string shown = findings({"--board", "hd44780-16x2"});
  EXPECT_THAT(shown.substr(0, shown.find('\n')), HasSubstr("RS undriven [undefined-input]"));
}

TEST_F(verdict, a_restart_says_why_unless_the_scenario_asked_for_it) {
  const std::pair<std::string, std::string> causes[] = {
      {"WDTCSR = _BV(WDE);", "watchdog"},
      {"TIMSK0 = _BV(TOIE0); TCCR0B = 1; asm(\"sei\");", "interrupt 16 came"},
      {"((void (*volatile)(void))0)();", "jumped to address 0"}};
  for (const auto& [code, cause] : causes) {
    build("int main(void) { MCUSR = 0; WDTCSR = 0x18; WDTCSR = 0; hd66712_init(); " + code +
              " for (;;); }",
          {"-gdwarf-2", "-fno-delete-null-pointer-checks"});
    const auto report =
        lcdvp({"run", "main.elf", "--time", "0.2s", "--json", "-"}).report()["runs"][0];
    ASSERT_THAT(hints_in(report), ElementsAre("restarted")) << code;
    EXPECT_THAT(report["hints"][0]["message"], HasSubstr(cause));
  }
  build(greets);
  write("s.scenario", "wait 0.1s\nreset mcu\nwait 0.1s");
  EXPECT_THAT(hints_in(run(0, {"--scenario", "s.scenario"})), IsEmpty());
}

TEST_F(verdict, only_an_input_that_is_tested_and_undriven_floats) {
  build(R"(volatile char seen; int main(void) { hd66712_init(); PORTC = 2; volatile char mask = 4;
    if (PINC & 1) seen = 1;
    if (PINC & 2) seen = 2;
    char wanted = mask; seen = PINC & wanted;
    ADMUX = 0x44; ADCSRA = 0xC7; _delay_ms(1); ADMUX = 0x45; ADCSRA = 0xC7; _delay_ms(1);
    seen = ADC;
    for (;;); })");
  const auto report = run(0);
  ASSERT_EQ(report["hints"].size(), 3U);
  EXPECT_THAT(report["hints"].dump(),
              AllOf(HasSubstr("read PC0"), HasSubstr("read PC2"), HasSubstr("read ADC5")));
  EXPECT_EQ(report["hints"][2]["where"], "main.c:6");
  write("s.scenario", "button a PC0\nbutton b PC2 high\nbutton c ADC5 1V");
  EXPECT_THAT(hints_in(run(0, {"--scenario", "s.scenario"})), IsEmpty());
}

TEST_F(verdict, each_input_that_floats_at_one_line_is_named) {
  build(R"(volatile char seen, mask; int main(void) { hd66712_init();
    for (mask = 1; mask < 4; mask *= 2) { char wanted = mask; seen = PINC & wanted; }
    for (;;); })");
  EXPECT_THAT(findings(), AllOf(HasSubstr("read PC0"), HasSubstr("read PC1")));
}

TEST_F(verdict, needless_writes_are_placed_in_the_loop_that_makes_them) {
  build(R"(int main(void) { hd66712_init(); hd66712_print("Count:");
    for (;;) { hd66712_move_to(0, 1); hd66712_print("12345"); } })",
        {"-gdwarf-2", "-fno-crossjumping"});
  const auto report = run(0);
  ASSERT_THAT(hints_in(report), ElementsAre("needless-writes"));
  EXPECT_THAT(report["hints"][0]["callers"].back(), HasSubstr("main.c:2"));
}

TEST_F(verdict, one_mistake_through_many_callers_is_one_finding_and_a_recursion_shows_once) {
  build(R"(#define KEPT __attribute__((noinline, optimize("no-optimize-sibling-calls")))
    KEPT void home(int depth) { if (depth) home(depth - 1); else { command(2); hd66712_put('x'); } _delay_ms(3); }
    int main(void) { hd66712_init(); hd66712_put('a');
      home(20);
      home(3);
      home(0); for (;;); })");
  EXPECT_EQ(run(1)["violations"].size(), 3U);
  const auto count = [](const std::string& text, const std::string& part) {
    const std::regex pattern{part};
    return std::distance(std::sregex_iterator{text.begin(), text.end(), pattern}, {});
  };
  EXPECT_EQ(count(findings(), "write-while-busy"), 1);
  EXPECT_THAT(findings(), HasSubstr("and 2 more through 3 paths"));
  EXPECT_EQ(count(findings({"--full"}), "write-while-busy"), 3);
  EXPECT_EQ(count(findings({"--full"}), "main.c:2 \\(home"), 3);
}

TEST_F(verdict, a_finding_is_headed_by_the_users_line_and_not_the_arduino_cores) {
  build_sketch(LCDVP_SOURCE_DIR "/testbench/firmware/sketch.ino", {});
  EXPECT_EQ(findings({"--corner", "slow"}).rfind("sketch.ino:", 0), 0U);
}

TEST_F(verdict, a_librarys_mistake_in_a_constructor_and_in_setup_is_headed_by_the_sketch) {
  execute({"mkdir", "libraries"});
  write("libraries/hasty.h", R"(#include <Arduino.h>
    struct Hasty {
    Hasty() { DDRB = 0x18; DDRD = 0x3C; begin(); }
    __attribute__((noinline)) void begin() { for (char n = 0; n < 4; ++n) digitalWrite(11, ~n & 1); } };)");
  write("own.ino", R"(#include "libraries/hasty.h"
    Hasty lcd;
    void setup() { delay(20); lcd.begin(); delay(1); }
    void loop() {})");
  build_sketch("own.ino", {});
  const std::string shown = findings({"--board", "hd44780-16x2"});
  EXPECT_EQ(shown.rfind("own.ino:3: error: ", 0), 0U) << shown;
  EXPECT_THAT(shown, AllOf(HasSubstr("through 2 paths"), Not(HasSubstr("__tablejump"))));
}

TEST_F(verdict, dots_that_are_both_dark_have_low_contrast_even_in_a_short_run) {
  const auto rules = [&](const std::string& v0) {
    return play("board hd44780-16x2\nset v0=" + v0 + "\ncmd 38 0C\ndata \"Hi\"", {"--json", "-"})
        .report()["runs"][0]["violations"];
  };
  EXPECT_THAT(rules("-1V").at(0)["message"], HasSubstr("both dark"));
  EXPECT_THAT(rules("0.5V"), IsEmpty());
}

const std::string hasty = R"(void first(void) { command(2); hd66712_put('x'); _delay_ms(3); }
  int main(void) { hd66712_init(); hd66712_put('a'); first(); MORE; for (;;); })";

TEST_F(verdict, written_waivers_accept_todays_findings_on_any_line_and_no_new_one) {
  build(hasty, {"-gdwarf-2", "-DMORE="});
  EXPECT_EQ(lcdvp({"run", "main.elf", "--corner", "all", "--write-waivers", "w.toml"}).status, 1);
  const words waived{"--waivers", "w.toml"};
  build("\n\n\n" + hasty, {"-gdwarf-2", "-DMORE="});
  const auto report = run(0, waived + words{"--corner", "all"});
  EXPECT_TRUE(report["violations"][0]["waived"]);
  EXPECT_THAT(report["warnings"], IsEmpty());

  for (const char* more : {"-DMORE=command(2);hd66712_put('y')", "-DMORE=first()"}) {
    build(hasty, {"-gdwarf-2", more});
    run(1, waived);
  }
  build(greets);
  EXPECT_THAT(run(0, waived)["warnings"].at(0),
              HasSubstr("w.toml:4: the waiver of write-while-busy matches nothing"));
}

TEST_F(verdict, rewriting_waivers_keeps_their_reasons_and_replaces_no_other_file) {
  build(hasty, {"-gdwarf-2", "-DMORE="});
  write("w.toml", "[[waiver]]\r\nrule = 'write-while-busy'\r\nreason = 'Our \"modules\" are fast'");
  run(0, {"--waivers", "w.toml"});
  lcdvp({"run", "main.elf", "--write-waivers", "w.toml"});
  EXPECT_THAT(read("w.toml"), AllOf(HasSubstr("are fast"), HasSubstr("\"first\", \"main\"]")));
  EXPECT_EQ(lcdvp({"run", "main.elf", "--write-waivers", "main.c"}).status, 2);
  EXPECT_EQ(read("main.c"), hasty);
}

TEST_F(verdict, what_would_silently_do_nothing_is_refused) {
  build(greets);
  const auto refusal = [&](const words& arguments) {
    const outcome result = lcdvp(arguments);
    EXPECT_EQ(result.status, 2);
    return result.err;
  };
  const std::pair<std::string, std::string> files[] = {
      {"[[waiver]]\nrule = 'bus-timing'\nsymbol = 'tASS'\nreason = 'x'",
       "w.toml:3: symbol: unknown symbol 'tASS'"},
      {"[[waiver]]\nrule = 'bus-timing'", "reason"},
      {"[[waiver]]\nrule = 'bus-timing'\nreason = ' '", "say why"},
      {"[[waiver]]\nrule = 'bus-timing'\nreason = 'x'\nline = 3", "line"},
      {"format = 2", "needs a newer lcdvp"},
      {std::string(4 << 20, '\n') + '#', "limit of 4 MiB"}};
  for (const auto& [text, cause] : files) {
    write("w.toml", text);
    EXPECT_THAT(refusal({"run", "main.elf", "--waivers", "w.toml"}), HasSubstr(cause));
  }
  EXPECT_THAT(refusal({"run", "main.elf", "--waive", "bus-timing:PWHE"}), HasSubstr("PWEH"));
  EXPECT_THAT(refusal({"run", "main.elf", "--set", "bus=68-8"}),
              HasSubstr("the pins make it 68-4"));
  run(0, {"--set", "bus=68-4"});
  write("empty.lcd", "# cmd 38\n");
  EXPECT_THAT(refusal({"play", "empty.lcd"}), HasSubstr("no statement"));
}

TEST_F(verdict, junit_names_are_unique_and_passing_checks_are_cases) {
  build(hasty.substr(0, hasty.find("MORE")) + "\nfirst();\nfirst(); for (;;); }");
  lcdvp({"run", "main.elf", "--junit", "j.xml", "--expect-text", "1=a", "--expect-text", "2="});
  const std::string xml = read("j.xml");
  const std::regex named{"<testcase [^>]* name=\"([^\"]*)\""};
  std::set<std::string> names;
  for (std::sregex_iterator each{xml.begin(), xml.end(), named}; each != std::sregex_iterator{};
       ++each)
    names.insert((*each)[1]);
  EXPECT_EQ(names.size(), 5U) << xml;
  EXPECT_THAT(xml, HasSubstr(R"(tests="5" failures="3")"));
}

}  // namespace
}  // namespace lcdvp::testing
