// The origins that violations name, and the messages for unusable input.
#include <algorithm>

#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using origins = firmware_test;

constexpr char impatient[] = R"(__attribute__((noinline)) void greet(void) {
  command(clear_display);
  hd66712_put('A');  // This is a tail call.
}
int main(void) {
  hd66712_init();
  greet();
  for (;;) {}
})";

words callers(const nlohmann::json& broken) { return broken.at("callers"); }

TEST_F(origins, a_violation_names_its_line_and_its_callers) {
  build(impatient);
  const auto broken = violation(run(1), "write-while-busy");
  EXPECT_THAT(broken.at("where"), StartsWith("hd66712.c:"));
  EXPECT_EQ(broken.at("function"), "write_nibble");
  EXPECT_THAT(callers(broken), AllOf(Contains(EndsWith("(write_byte)")),
                                     Contains("main.c:3 (greet)"), Contains("main.c:7 (main)")));

  EXPECT_THAT(lcdvp({"run", "main.elf"}).out,
              AllOf(HasSubstr("main.c:2: error: "), HasSubstr("by way of main.c:3 (greet)"),
                    HasSubstr("HD66712 Table"), HasSubstr("fix: "), Not(HasSubstr("-gdwarf-2"))));
}

TEST_F(origins, a_file_name_in_the_dwarf_stays_text) {
  build(std::string{"#line 1 \"<a&b>.c\"\n"} + impatient);
  std::string elf = read("main.elf");
  for (auto at = elf.find("&b>.c"); at != std::string::npos; at = elf.find("&b>.c", at + 1)) {
    elf.replace(at + 1, 2, "\033\xFF");
  }
  write("main.elf", elf);
  const outcome result = lcdvp({"run", "main.elf", "--junit", "report.xml"});
  const auto names_the_caller = HasSubstr(R"(called from <a&\x1B\xFF.c:7 (main))");
  EXPECT_THAT(result.out, names_the_caller);
  EXPECT_THAT(execute({"xmllint", "--xpath", "string(/)", "report.xml"}).out, names_the_caller);
  EXPECT_THAT(callers(violation(run(1), "write-while-busy")), Contains("<a&\033\uFFFD.c:7 (main)"));
}

TEST_F(origins, without_dwarf_it_names_functions_and_says_how_to_get_lines) {
  build(impatient, {"-gstabs"});
  const auto broken = violation(run(1), "write-while-busy");
  EXPECT_THAT(broken.at("where"), StartsWith("write_nibble+0x"));
  EXPECT_THAT(callers(broken), Contains(StartsWith("greet+0x")));
  EXPECT_THAT(lcdvp({"run", "main.elf"}).out, AllOf(HasSubstr("-gdwarf-2"), HasSubstr("STABS")));
}

TEST_F(origins, stripped_firmware_gives_addresses) {
  build(impatient, {"-s"});
  EXPECT_THAT(violation(run(1), "write-while-busy").at("where"), StartsWith("0x"));
  EXPECT_THAT(lcdvp({"run", "main.elf"}).out, HasSubstr("do not strip"));
}

TEST_F(origins, repeats_merge_only_if_their_callers_are_the_same) {
  build(R"(int main(void) {
    hd66712_init();
    command(clear_display);
    for (volatile char i = 0; i < 3; ++i) hd66712_put('A');
    hd66712_put('B');
    for (;;) {}
  })");
  words found;
  const auto report = run(1);
  for (const auto& each : report.at("violations")) {
    found.push_back(callers(each).back() + " x" + each.at("count").dump());
  }
  EXPECT_THAT(found, ElementsAre("main.c:4 (main) x3", "main.c:5 (main) x1"));
}

TEST_F(origins, neither_interrupted_code_nor_calls_left_by_longjmp_are_callers) {
  build(R"(#include <avr/interrupt.h>
  #include <setjmp.h>
  jmp_buf back;
  __attribute__((noinline)) void leave(void) { longjmp(back, 1); }
  ISR(TIMER0_OVF_vect) { TIMSK0 = 0; hd66712_put('A'); }
  int main(void) {
    hd66712_init();
    if (!setjmp(back)) leave();
    command(clear_display);
    hd66712_put('B');
    TCCR0B = 1; TIMSK0 = 1; sei();
    for (;;) {}
  })");
  const auto found = run(1).at("violations");
  ASSERT_EQ(found.size(), 2U);
  EXPECT_THAT(callers(found[0]),
              AllOf(Contains("main.c:10 (main)"), Not(Contains(HasSubstr("leave")))));
  EXPECT_THAT(callers(found[1]).back(), StartsWith("main.c:5 (__vector_"));
}

TEST_F(origins, an_arduino_sketch_is_named_behind_digital_write) {
  const std::string sketch = LCDVP_SOURCE_DIR "/testbench/firmware/sketch.ino";
  const std::string text = execute({"cat", sketch}).out;
  const std::string before = text.substr(0, text.find("lcd.print(\"up for\")"));
  const auto line = std::count(before.begin(), before.end(), '\n') + 1;

  // The Arduino IDE links with -flto, which inlines the sketch into main.
  for (const char* link : {"-fno-lto", "-flto"}) {
    SCOPED_TRACE(link);
    build_sketch(sketch, {link});
    const auto typical = run(0, {"--time", "350ms"});
    EXPECT_EQ(row(typical, 1), "up for");
    EXPECT_EQ(row(typical, 2), "3");

    const auto broken =
        violation(run(1, {"--time", "100ms", "--corner", "slow"}), "write-while-busy");
    EXPECT_EQ(broken.at("function"), "digitalWrite");
    EXPECT_THAT(callers(broken), Contains("sketch.ino:" + std::to_string(line) + " (setup)"));
  }
}

class unusable_input : public firmware_test {
 protected:
  void SetUp() override { build(impatient); }

  void expect_refused(const words& arguments, const words& parts) const {
    SCOPED_TRACE(::testing::PrintToString(arguments));
    write("report.json", "earlier");
    const outcome result = lcdvp(words{"run", "--json", "report.json"} + arguments);
    EXPECT_EQ(result.status, 2);
    for (const auto& part : parts) EXPECT_THAT(result.err, HasSubstr(part));
    EXPECT_EQ(read("report.json"), "earlier");
  }
};

TEST_F(unusable_input, a_wrong_file_is_refused_with_its_cause) {
  const std::string whole = read("main.elf");
  std::string pc = whole;
  pc[18] = 3;  // Byte 18 is e_machine.
  write("pc.elf", pc);
  write("cut.elf", whole.substr(0, whole.size() / 2));
  write("empty.elf", "");
  write("main.hex", ":00000001FF\n");
  compile_for("atmega328p", {"-c", "-xc", "empty.elf", "-o", "main.o"});

  expect_refused({"missing.elf"}, {"missing.elf", "no such file"});
  expect_refused({"."}, {"directory"});
  expect_refused({"empty.elf"}, {"empty.elf", "not an ELF"});
  expect_refused({"main.hex"}, {"main.hex", "no code"});
  expect_refused({"main.o"}, {"main.o", "link it"});
  expect_refused({"cut.elf"}, {"cut.elf", "truncated"});
  expect_refused({"pc.elf"}, {"pc.elf", "x86", "AVR, RV32 and Cortex-M"});
}

TEST_F(unusable_input, a_wrong_cpu_is_refused_with_its_cause) {
  expect_refused({"main.elf", "--mcu", "atmega382p"}, {"atmega382p", "atmega328p", "attiny85"});
  expect_refused({"main.elf", "--mcu", "atmega16"}, {"built for the atmega328p"});
  expect_refused({"main.elf", "--clock", "16Hz"}, {"--clock", "16MHz"});
}

TEST_F(unusable_input, wrong_pins_are_refused_with_their_cause) {
  const std::string data = "d4=PD5,d5=PD4,d6=PD3,d7=PD2";
  const std::pair<std::string, words> cases[] = {
      {"rs=PB4,ee=PB3," + data, {"'ee'", "rs, rw, e"}},
      {"rs=PA4,e=PB3," + data, {"'PA4'", "atmega328p", "PB0, PB1"}},
      {"rs=PC7,e=PB3," + data, {"'PC7'", "PC6, PD0"}},
      {"rs=PB4," + data, {"e is missing"}},
      {"rs=PB4,e=PB4," + data, {"PB4 is used twice"}},
      {"rs=PB4,rs=PB5,e=PB3," + data, {"rs is given twice"}},
      {"rs=PB4,e=PB3,d4=PD5,d5=PD4,d7=PD2", {"d4, d5, d7", "d4 to d7"}},
      {"rs,e=PB3," + data, {"'rs'", "rs=PB4"}},
      {"scl=PB5,sda=PB3,e=PB0", {"serial bus has no e"}},
      {"rs=PB4,wr=PB3," + data, {"80-4", "68-4"}},
  };
  for (const auto& [pins, parts] : cases) {
    expect_refused({"main.elf", "--pins", pins}, parts + words{"--pins"});
  }
}

}  // namespace
}  // namespace lcdvp::testing
