// Waiver files for scripts and captures, which have no functions.
#include <gmock/gmock.h>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

class script_waivers : public ::testing::Test, protected workspace {
 protected:
  outcome play_with(const std::string& steps, std::vector<std::string> options) const {
    options.emplace_back("--strict");
    return play("board hd44780-16x2\nwait 50ms\ncmd 38 0C 06 01\n" + steps, options);
  }
  void accept(const std::string& steps, const std::string& setting = "vcc=5") const {
    std::filesystem::remove(path("w.toml"));
    ASSERT_EQ(play_with(steps, {"--set", setting, "--write-waivers", "w.toml"}).status, 1);
  }
  int judge(const std::string& steps, const std::string& setting = "vcc=5") const {
    return play_with(steps, {"--set", setting, "--waivers", "w.toml"}).status;
  }
  /// Replays the waveform of the steps.
  int replay(const std::string& steps, const std::string& option,
             const std::string& file = "bus.vcd") const {
    play_with(steps, {"--vcd", file});
    return lcdvp({"replay", file, "--board", "hd44780-16x2", option, "w.toml"}).status;
  }
};

TEST_F(script_waivers, name_their_statement_wherever_it_moves) {
  accept("cmd A8  # beyond the first line\n");
  EXPECT_THAT(read("w.toml"),
              AllOf(HasSubstr("file = \"test.lcd\""), HasSubstr("statement = \"cmd A8\"\n")));
  EXPECT_EQ(judge("data \"a\"\n\n  cmd A8\n"), 0);
  EXPECT_EQ(judge("cmd B0\n"), 1);
  EXPECT_EQ(judge("cmd A8\ncmd A8\n"), 1);
}

// The HD44780U takes a VCC of up to 5.5 V.
TEST_F(script_waivers, excuse_no_voltage_that_is_further_out_or_out_at_the_other_end) {
  accept("", "vcc=5.6");
  EXPECT_EQ(judge("", "vcc=5.6"), 0);
  EXPECT_EQ(judge("", "vcc=5.55"), 0);
  for (const char* setting : {"vcc=6.5", "vcc=2.6"}) {
    EXPECT_THAT(play_with("", {"--set", setting, "--waivers", "w.toml"}).err,
                HasSubstr(std::string{"supply-range does not accept "} + (setting + 4) + " V"));
  }
}

TEST_F(script_waivers, of_a_capture_excuse_no_further_or_other_occurrence_and_no_other_file) {
  const auto haste = [](const std::string& wait) {
    return "cmd 02\npace off\nwait " + wait + "\ndata \"a\"\npace auto\n";
  };
  ASSERT_EQ(replay(haste("1ms"), "--write-waivers"), 1);
  EXPECT_EQ(replay("wait 7ms\n" + haste("1ms"), "--waivers"), 0);
  EXPECT_EQ(replay(haste("1ms") + haste("1ms"), "--waivers"), 1);
  EXPECT_EQ(replay(haste("0.2ms"), "--waivers"), 1);
  EXPECT_EQ(replay(haste("1ms"), "--waivers", "other.vcd"), 1);
}

TEST_F(script_waivers, accept_a_run_in_whatever_order_they_stand) {
  const std::string any = "[[waiver]]\nrule = 'write-while-busy'\nplaces = 1\nreason = 'Ours'\n";
  const std::string slight = any + "occurrences = [{ at_least = '1 ms' }]\n";
  const std::string steps = "pace off\nwait 1.2ms\ndata 41\nwait 3ms\ncmd 01\ndata 41\n";
  for (const std::string& file : {any + slight, slight + any}) {
    write("w.toml", file);
    EXPECT_EQ(judge(steps), 0);
  }
  write("w.toml", slight + slight);
  EXPECT_EQ(judge(steps), 1);
}

TEST_F(script_waivers, are_not_written_for_more_places_than_a_run_tells_apart) {
  std::string steps;
  for (int place = 0; place <= 20'000; ++place) steps += "cmd A8\n";
  const outcome result = play_with(steps, {"--write-waivers", "w.toml"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("more than 20000 places"));
  write("w.toml", "[[waiver]]\nrule = 'bad-address'\nreason = 'Ours'\n");
  EXPECT_EQ(judge(steps), 0);
  write("w.toml", read("w.toml") + "places = 20001\n");
  EXPECT_EQ(judge(steps + "cmd B0\n"), 1);
}

TEST_F(script_waivers, with_a_bad_corner_or_bound_are_refused_by_line) {
  const std::pair<std::string, std::string> mistakes[] = {
      {"corners = ['slwo']", "w.toml:4: corners: unknown corner 'slwo'"},
      {"corners = []", "w.toml:4: corners: the list is empty"},
      {"occurrences = [{ at_least = '5' }]", "w.toml:4: at_least: "},
      {"occurrences = [{ least = '5 ms' }]", "'least'"}};
  for (const auto& [line, cause] : mistakes) {
    write("w.toml", "[[waiver]]\nrule = 'bus-timing'\nreason = 'Ours'\n" + line);
    const outcome result = play_with("", {"--waivers", "w.toml"});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace lcdvp::testing
