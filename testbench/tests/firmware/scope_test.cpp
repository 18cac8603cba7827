// What the verdict on firmware covers, and how JUnit names its findings.
#include "testbench/tests/firmware/browser.hpp"
#include "testbench/tests/firmware/firmware_test.hpp"
#include "testbench/tests/support/gdb.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class scope : public firmware_test {
 protected:
  void build_tuning() const {
    build("int main(void) { hd66712_init();\n OSCCAL = 99;\n hd66712_put('A'); for (;;) {} }");
  }
};

TEST_F(scope, the_verdict_names_the_board_the_cpu_its_last_clock_and_the_time) {
  build("int main(void) { hd66712_init(); hd66712_put('A'); CLKPR = 0x80; CLKPR = 2; for (;;); }");
  EXPECT_THAT(
      lcdvp({"run", "main.elf", "--time", "300ms"}).out,
      HasSubstr("PASSED at typ: no violations (hd66712-16x2, atmega328p at 4 MHz, for 300 ms)\n"));
  EXPECT_EQ(run(0)["clock_hz"], 4'000'000);
  EXPECT_EQ(
      play("cmd 38", {"--board", "hd44780-16x2", "--json", "-"}).report()["runs"][0].at("clock_hz"),
      nullptr);
}

TEST_F(scope, what_is_not_simulated_is_a_warning_that_its_unit_waives) {
  build_tuning();
  const auto report = run(1);
  EXPECT_EQ(violation(report, "not-simulated")["symbol"], "OSCCAL");
  EXPECT_EQ(violation(report, "not-simulated")["where"], "main.c:2");
  EXPECT_EQ(report["not_judged"].at(0)["kind"], "not-simulated");
  run(0, {"--waive", "not-simulated:osccal"});
  run(1, {"--waive", "not-simulated:ADC"});
  run(1, {"--write-waivers", "w.toml"});
  run(0, {"--waivers", "w.toml"});

  const outcome plain = lcdvp({"run", "main.elf", "--junit", "j.xml"});
  EXPECT_EQ(plain.status, 0);
  EXPECT_EQ(plain.err, "");
  EXPECT_THAT(plain.out, HasSubstr("not judged: the firmware's use of OSCCAL"));
  EXPECT_THAT(read("j.xml"), HasSubstr(R"(name="not judged: not-simulated"><skipped)"));
}

TEST_F(scope, the_page_says_it_too) {
  if (!has_program(*this, "chromium")) GTEST_SKIP() << "Chromium is missing: install chromium";
  build_tuning();
  run(1, {"--html", "r.html", "--corner", "all"});
  browser chromium{*this};
  chromium.open("r.html");
  EXPECT_THAT(chromium.text_of("header"),
              AllOf(HasSubstr("atmega328p at 16 MHz, for 1 s"),
                    HasSubstr("not judged: the firmware's use of OSCCAL")));
}

TEST_F(scope, junit_names_a_finding_by_the_lines_of_the_sketch) {
  build_sketch(LCDVP_SOURCE_DIR "/testbench/firmware/sketch.ino", {});
  lcdvp({"run", "main.elf", "--corner", "slow", "--junit", "j.xml"});
  const std::string names =
      execute({"xmllint", "--xpath", "//testcase[failure]/@name", "j.xml"}).out;
  EXPECT_THAT(names, AllOf(HasSubstr("write-while-busy sketch.ino:"), HasSubstr("(setup)"),
                           Not(HasSubstr("wiring_digital")), Not(HasSubstr("(2)"))));
}

}  // namespace
}  // namespace lcdvp::testing
