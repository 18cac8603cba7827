// A waiver file excuses what was accepted and nothing else, and keeps its reasons.
#include <regex>

#include "testbench/tests/firmware/firmware_test.hpp"
#include "testbench/tests/support/background.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

// A clear or a return home takes 1.52 ms at 270 kHz, and so 2.16 ms at 190 kHz. The driver itself
// waits 85 us after each word.
const std::string waits_too_little = R"(void send(char rs, char word) {
    if (rs) CONTROL_PORT |= RS; else CONTROL_PORT &= ~RS;
    write_byte(word); }
  int main(void) { hd66712_init(); send(0, SLOW); _delay_us(WAIT); send(NEXT); for (;;); })";

class firmware_waivers : public firmware_test {
 protected:
  void build_waiting(int microseconds, const std::string& slow = "1",
                     const std::string& next = "1,'a'", const std::string& above = {}) const {
    build(above + waits_too_little, {"-gdwarf-2", "-DWAIT=" + std::to_string(microseconds),
                                     "-DSLOW=" + slow, "-DNEXT=" + next});
  }
  outcome run_at(const std::string& corner, const words& options) const {
    return lcdvp(words{"run", file_, "--strict", "--time", "0.1s", "--corner", corner} + options);
  }
  outcome accept(const std::string& corner = "all") const {
    return run_at(corner, {"--write-waivers", "w.toml"});
  }
  outcome judge(const std::string& corner = "all") const {
    return run_at(corner, {"--waivers", "w.toml"});
  }
  void review() const {
    write("w.toml",
          std::regex_replace(read("w.toml"), std::regex{"Not yet reviewed[^\"]*"}, "Ours"));
  }

  std::string file_ = "main.elf";
};

TEST_F(firmware_waivers, apply_only_at_their_corners) {
  build_waiting(1600);
  accept();
  EXPECT_THAT(read("w.toml"), HasSubstr("corners = [\"slow\"]\n"));
  EXPECT_EQ(judge().status, 0);
  EXPECT_THAT(judge("typ").err, IsEmpty());

  build_waiting(0);
  accept("slow");
  EXPECT_EQ(judge("slow").status, 0);
  const outcome elsewhere = judge("typ");
  EXPECT_EQ(elsewhere.status, 1);
  EXPECT_THAT(elsewhere.err, HasSubstr("does not accept this corner (typ)"));
}

TEST_F(firmware_waivers, survive_moved_lines_and_a_few_cycles_but_no_much_shorter_wait) {
  build_waiting(1600);
  accept();
  for (const int wait : {1590, 2000}) {
    build_waiting(wait, "1", "1,'b'", "\n\n\n");
    EXPECT_EQ(judge().status, 0) << wait;
  }
  for (const int wait : {1440, 0}) {
    build_waiting(wait);
    const outcome result = judge("slow");
    EXPECT_EQ(result.status, 1) << wait;
    EXPECT_THAT(result.err, HasSubstr("does not accept RAM write lost during clear display"));
  }
}

TEST_F(firmware_waivers, excuse_no_other_instruction_in_the_same_functions) {
  build_waiting(0, "2", "0,0x80");
  accept();
  EXPECT_EQ(judge().status, 0);
  build_waiting(0, "1", "0,0x80");
  EXPECT_EQ(judge().status, 1);
  build_waiting(0, "2", "1,'-'");
  EXPECT_EQ(judge().status, 1);
}

TEST_F(firmware_waivers, judge_every_occurrence_at_a_place_and_not_only_the_first) {
  const std::string twice = R"(volatile char turns = 2;
    int main(void) { hd66712_init();
      while (turns--) { command(1); if (turns || !WORSE) _delay_us(1000);
        hd66712_put('a'); _delay_ms(3); }
      for (;;); })";
  build(twice, {"-gdwarf-2", "-O1", "-DWORSE=0"});
  accept();
  EXPECT_EQ(judge().status, 0);
  build(twice, {"-gdwarf-2", "-O1", "-DWORSE=1"});
  EXPECT_EQ(run(1)["violations"].size(), 1U);
  EXPECT_EQ(judge().status, 1);
}

TEST_F(firmware_waivers, have_a_place_in_hex_and_stripped_files) {
  const auto build_without_names = [&](const std::string& first, const std::string& second) {
    build("int main(void) { hd66712_init(); " + first + " hd66712_print(\"T\"); " + second +
              " for (;;); }",
          {"-s"});
    ASSERT_EQ(execute({"avr-objcopy", "-Oihex", "main.elf", "main.hex"}).status, 0);
  };
  const std::string mistake = "command(2); hd66712_put('-'); _delay_ms(3);";
  for (const char* file : {"main.hex", "main.elf"}) {
    file_ = file;
    std::filesystem::remove(path("w.toml"));
    build_without_names(mistake, "");
    accept();
    EXPECT_THAT(read("w.toml"), HasSubstr("addresses = [\"0x"));
    EXPECT_EQ(judge().status, 0) << file;
    build_without_names("", mistake);
    EXPECT_EQ(judge().status, 1) << file;
  }
}

TEST_F(firmware_waivers, fail_a_new_place_beyond_the_first_thousand) {
  const auto build_with_places = [&](int count) {
    std::string calls;
    for (int place = 0; place < count; ++place) calls += "haste();\n";
    build(R"(__attribute__((noinline)) void haste(void) {
        command(2); hd66712_put('x'); _delay_ms(2); }
      int main(void) { hd66712_init(); hd66712_put('a'); )" +
          calls + "for (;;); }");
  };
  build_with_places(1100);
  EXPECT_EQ(run(1, {"--time", "3s"})["violations"].size(), 1001U);
  run(1, {"--time", "3s", "--write-waivers", "w.toml"});
  EXPECT_THAT(read("w.toml"), HasSubstr("places = 1100\n"));
  run(0, {"--time", "3s", "--waivers", "w.toml"});
  build_with_places(1101);
  EXPECT_THAT(run(1, {"--time", "3s", "--waivers", "w.toml"})["warnings"],
              ElementsAre(HasSubstr("does not accept a further place")));
}

TEST_F(firmware_waivers, keep_each_entry_that_a_run_does_not_meet) {
  build_waiting(1600);
  accept();
  review();
  const std::string reviewed = read("w.toml");
  ASSERT_THAT(reviewed, HasSubstr("reason = \"Ours\""));
  EXPECT_THAT(accept("typ").err, HasSubstr("kept 1 entry of w.toml that this run did not meet"));
  EXPECT_EQ(read("w.toml"), reviewed);
  EXPECT_THAT(accept().err, IsEmpty());
  EXPECT_EQ(read("w.toml"), reviewed);
}

TEST_F(firmware_waivers, lend_no_reason_to_a_worse_finding) {
  build_waiting(1600);
  accept();
  review();
  const std::string reviewed = read("w.toml");
  build_waiting(0);
  accept();
  EXPECT_EQ(read("w.toml").substr(0, reviewed.size()), reviewed);
  EXPECT_THAT(read("w.toml").substr(reviewed.size()),
              AllOf(HasSubstr("Not yet reviewed"), Not(HasSubstr("Ours"))));
  EXPECT_EQ(judge().status, 0);
}

TEST_F(firmware_waivers, without_corners_apply_at_each_and_still_do_after_a_rewrite_at_one) {
  build_waiting(0);
  write("w.toml",
        "[[waiver]]\nrule = 'write-while-busy'\nfile = 'hd66712.c'\nplaces = 1\nreason = 'Ours'");
  EXPECT_EQ(judge().status, 0);
  accept("typ");
  EXPECT_THAT(read("w.toml"), AllOf(HasSubstr("corners = [\"typ\"]"), Not(HasSubstr("Not yet"))));
  EXPECT_EQ(judge().status, 0);
}

TEST_F(firmware_waivers, stay_as_they_are_if_the_run_is_interrupted) {
  build(R"(int main(void) { hd66712_init(); command(1); for (;;) hd66712_put('a'); })");
  const std::string earlier = "# Ours\n[[waiver]]\nrule = 'bus-timing'\nreason = 'Ours'\n";
  write("w.toml", earlier);
  background running{*this,
                     {LCDVP_PROGRAM, "run", "main.elf", "--time", "9000s", "--trace",
                      "--write-waivers", "w.toml"}};
  ASSERT_TRUE(eventually([&] { return !running.output().empty(); }));
  running.signal(SIGINT);
  EXPECT_THAT(running.wait().err, HasSubstr("interrupted, so w.toml is not written"));
  EXPECT_EQ(read("w.toml"), earlier);
}

TEST_F(firmware_waivers, and_reports_take_a_file_name_with_brackets) {
  write("main (1).c", waits_too_little);
  const std::string driver = LCDVP_SOURCE_DIR "/platform/demos/hello/hd66712.c";
  compile_for("atmega328p", {"-include", driver, "main (1).c", "-gdwarf-2", "-DWAIT=0", "-DSLOW=1",
                             "-DNEXT=1,'a'", "-omain.elf"});
  EXPECT_THAT(violation(run(1), "write-while-busy")["callers"], Contains("main (1).c:4 (main)"));
  EXPECT_THAT(run_at("typ", {"--full"}).out, HasSubstr("called from main (1).c:4 (main)\n"));
  run_at("typ", {"--html", "page.html"});
  EXPECT_THAT(read("page.html"), HasSubstr("send(0, SLOW)"));
  accept();
  EXPECT_THAT(read("w.toml"), HasSubstr("\"write_byte\", \"send\", \"main\"]"));
  EXPECT_EQ(judge().status, 0);
}

}  // namespace
}  // namespace lcdvp::testing
