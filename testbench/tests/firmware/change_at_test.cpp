// The line to change, for a word that came too early.
#include "testbench/tests/firmware/firmware_test.hpp"
#include "testbench/tests/support/gdb.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;

class change_at : public firmware_test {
 protected:
  /// `steps` start at line 2, after the start-up.
  void build_steps(const std::string& steps, const words& flags = {"-gdwarf-2"}) const {
    build("int main(void) { hd66712_init();\n" + steps + "\nfor (;;) {} }", flags);
  }
  nlohmann::json lost_word(const words& options = {}) const {
    return violation(run(1, options), "write-while-busy");
  }
};

const std::string short_wait = "command(1);\n_delay_us(700);\nhd66712_print(\"Hi\");";

TEST_F(change_at, is_the_wait_that_was_too_short_however_the_compiler_optimises) {
  for (const char* level : {"-Os", "-O1", "-O3", "-fno-inline-functions-called-once"}) {
    build_steps(short_wait, {"-gdwarf-2", level});
    const auto found = lost_word();
    EXPECT_EQ(found["change_at"]["where"], "main.c:3") << level;
    EXPECT_EQ(found["change_at"]["function"], "main");
    EXPECT_THAT(found["where"], HasSubstr("hd66712.c"));
  }
}

// The driver waits 85 us after every word.
TEST_F(change_at, is_the_slow_instructions_own_wait_even_if_the_usual_one_is_longer) {
  build_steps("command(2);\n_delay_us(50);\nhd66712_put('x');");
  EXPECT_EQ(lost_word()["change_at"]["where"], "main.c:3");
}

TEST_F(change_at, is_the_call_that_sent_the_instruction_if_no_wait_followed) {
  build_steps("hd66712_put('a');\ncommand(1);\nhd66712_put('x');");
  EXPECT_EQ(lost_word()["change_at"]["where"], "main.c:3");
  build_steps("\ncommand(1); hd66712_put('x');");
  EXPECT_EQ(lost_word()["change_at"]["where"], "main.c:3");
}

TEST_F(change_at, is_the_call_of_a_delay_function_or_an_empty_loop) {
  build(R"(__attribute__((noinline)) void my_delay(int n) { while (n--) _delay_us(100); }
    int main(void) { hd66712_init(); command(1);
      my_delay(7);
      hd66712_put('x'); _delay_ms(3); command(2);
      for (volatile int turn = 0; turn < 500; ++turn) {}
      hd66712_put('y'); for (;;) {} })");
  const auto found = run(1)["violations"];
  EXPECT_EQ(found.at(0)["change_at"]["where"], "main.c:3");
  EXPECT_EQ(found.at(1)["change_at"]["where"], "main.c:5");
}

TEST_F(change_at, is_the_drivers_own_delay_if_that_is_too_short_for_any_word) {
  build(R"(static void put(char code) { PORTB |= RS; write_nibble(code >> 4); write_nibble(code);
      _delay_us(20);
    }
    int main(void) { hd66712_init(); for (const char* c = "Hello"; *c; ++c) put(*c); for (;;) {} })");
  EXPECT_EQ(lost_word()["change_at"]["where"], "main.c:2");
}

TEST_F(change_at, is_the_wait_after_power_on_and_null_for_other_rules) {
  build(R"(int main(void) { CONTROL_DDR = RS | E; DATA_DDR = DATA;
      _delay_ms(4);
      write_nibble(3); PORTB |= E; PORTB &= ~E; for (;;) {} })");
  const auto report = run(1, {"--board", "hd44780-16x2", "--set", "head_start=0ms"});
  EXPECT_EQ(violation(report, "access-during-reset")["change_at"]["where"], "main.c:2");
  EXPECT_TRUE(violation(report, "bus-timing")["change_at"].is_null());
}

TEST_F(change_at, begins_the_finding_in_the_terminal_in_junit_and_in_gdb) {
  build_steps(short_wait);
  const std::string heading = "main.c:3: error: a write arrived";
  EXPECT_THAT(lcdvp({"run", "main.elf", "--junit", "j.xml"}).out, HasSubstr('\n' + heading));
  EXPECT_THAT(read("j.xml"), HasSubstr('>' + heading));
  if (!has_program(*this, "avr-gdb")) GTEST_SKIP() << "avr-gdb is missing; install gdb-avr";
  EXPECT_THAT(debug(*this, "avr-gdb", "", {"continue"}), HasSubstr(heading));
}

TEST_F(change_at, is_the_wait_or_the_instruction_of_a_script) {
  const auto line_in = [&](const std::string& steps) -> std::string {
    const auto report =
        play("board hd44780-16x2\ncmd 38 0C\nwait 1ms\npace off\n" + steps, {"--json", "-"})
            .report()["runs"][0];
    return violation(report, "write-while-busy")["change_at"]["where"];
  };
  EXPECT_THAT(line_in("cmd 01\nwait 1ms\ndata 41"), ::testing::EndsWith(":6"));
  EXPECT_THAT(line_in("cmd 01\ndata 41"), ::testing::EndsWith(":5"));
}

TEST_F(change_at, is_the_call_that_sent_20_as_two_nibbles_and_says_what_that_made) {
  build(R"(static void send(char code) { command(code); _delay_ms(5); }
    int main(void) { CONTROL_DDR = RS | E; DATA_DDR = DATA; _delay_ms(20);
      write_nibble(2); _delay_us(60);
      write_nibble(0); _delay_ms(5);
      write_nibble(2); _delay_us(60); write_nibble(8); _delay_ms(5);
      send(0x28); send(0x0C); hd66712_print("Hi"); for (;;) {} })");
  const auto found = lost_word({"--board", "hd44780-16x2"});
  EXPECT_THAT(found["message"], HasSubstr("20, sent as two nibbles, made that return home"));
  EXPECT_THAT(found["advice"], HasSubstr("single strobes"));
  EXPECT_EQ(found["change_at"]["where"], "main.c:3");
}

TEST_F(change_at, a_return_home_that_was_meant_is_not_explained_away) {
  build(R"(int main(void) { CONTROL_DDR = RS | E; DATA_DDR = DATA; _delay_ms(20);
      write_nibble(2); _delay_us(60); command(2); command(0x28); for (;;) {} })");
  EXPECT_THAT(lost_word({"--board", "hd44780-16x2"})["message"],
              ::testing::EndsWith("into return home, and is lost"));
}

TEST_F(change_at, half_of_a_word_in_8_bit_mode_is_said_to_be_no_meant_instruction) {
  build(R"(int main(void) { CONTROL_DDR = RS | E; DATA_DDR = DATA; _delay_ms(20);
      command(2); command(0x28); for (;;) {} })");
  EXPECT_THAT(lost_word({"--board", "hd44780-16x2"})["message"],
              HasSubstr("still in 8-bit mode, and took the first half of 02"));
}

}  // namespace
}  // namespace lcdvp::testing
