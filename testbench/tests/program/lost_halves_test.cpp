// What the report makes of a strobe that a busy chip ignored.
#include "testbench/tests/support/run_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr const char* four_bits = "set bus=68-4\nstrobe 0 2\ncmd 28 28 28 0C 01\npace off\n";

class lost_halves : public run_test, public ::testing::WithParamInterface<const char*> {
 protected:
  /// The bus has four bits, and a clear has just begun.
  nlohmann::json after_clear(const std::string& rest) const {
    return play(four_bits + rest, {"--board", GetParam(), "--json", "-"}).report().at("runs").at(0);
  }
};

// The 4 of A is lost. Its 1 and the 4 of B make 14, and the 2 of B and the C of C0 make 2C.
TEST_P(lost_halves, one_that_the_master_meant_is_the_cause_of_all_that_follows) {
  const auto run = after_clear(
      "wait 1500us\nstrobe 1 4\nwait 100us\npace auto\nstrobe 1 1\nstrobe 1 4\nstrobe 1 2\n"
      "strobe 0 C\nstrobe 0 0\nstrobe 1 4\nstrobe 1 3\n");
  const auto& found = run.at("violations");
  ASSERT_GT(found.size(), 1U);
  EXPECT_EQ(found[0].at("rule"), "write-while-busy");
  EXPECT_EQ(found[0].at("follows_from"), nullptr);
  EXPECT_THAT(found[0].at("requirement"), HasSubstr("which put the bus out of step"));
  for (std::size_t at = 1; at < found.size(); ++at)
    EXPECT_EQ(found[at].at("follows_from"), "write-while-busy") << found[at];
  EXPECT_EQ(run.at("hints"), nlohmann::json::array());
}

// Out of step, the 4 of B ends a word, and so its 2 meets a busy chip. No wait belongs there.
TEST_P(lost_halves, one_that_is_lost_only_because_of_that_is_not_blamed) {
  const auto found = after_clear(
                         "wait 1500us\nstrobe 1 4\nwait 100us\nstrobe 1 1\nwait 100us\n"
                         "data 42\nwait 100us\ndata 43\ndata 44\n")
                         .at("violations");
  ASSERT_EQ(found.size(), 3U);
  EXPECT_EQ(found[1].at("follows_from"), "write-while-busy");
  EXPECT_EQ(found[2].at("follows_from"), nullptr) << "D has no wait before it";
}

TEST_P(lost_halves, a_spare_one_is_not_cured_by_waiting_and_hides_no_other_finding) {
  const auto run = after_clear("strobe 0 0\npace auto\ndata \"Ready\" 0D 0A\ncmd F0\n");
  EXPECT_THAT(row(run, 1), ::testing::StartsWith("Ready"));
  const auto lost = violation(run, "write-while-busy");
  EXPECT_THAT(lost.at("advice"), HasSubstr("A longer wait would put the bus out of step"));
  EXPECT_EQ(lost.at("change_at"), nullptr);
  EXPECT_EQ(violation(run, "bad-address").at("follows_from"), nullptr);
  EXPECT_NE(hint_named(run, "line-ending"), nullptr);
}

TEST_P(lost_halves, its_garbage_is_accepted_with_it_but_no_other_finding_is) {
  const std::string garbled =
      std::string{four_bits} +
      "wait 1500us\nstrobe 1 4\nwait 100us\npace auto\nstrobe 1 1\nstrobe 0 C\nstrobe 0 0\n";
  const words strict{"--board", GetParam(), "--strict"};
  EXPECT_THAT(play(garbled, strict + words{"--write-waivers", "waivers.toml"}).out,
              HasSubstr("transfer-mismatch"));
  EXPECT_THAT(read("waivers.toml"), Not(HasSubstr("transfer-mismatch")));
  for (const words& waiver :
       {words{"--waivers", "waivers.toml"}, words{"--waive", "write-while-busy"}}) {
    EXPECT_EQ(play(garbled, strict + waiver).status, 0);
    EXPECT_EQ(play(garbled + "pace off\nstrobe 0 8\nstrobe 1 0\n", strict + waiver).status, 1);
  }
}

TEST_P(lost_halves, one_that_a_stray_strobe_brought_about_names_that_strobe) {
  const auto run =
      after_clear("pace auto\ncmd 08\nstrobe 0 8\nwait 100us\ncmd 0C 06\ndata \"Hi\"\n");
  EXPECT_THAT(violation(run, "write-while-busy").at("requirement"), HasSubstr("had no partner"));
  EXPECT_EQ(hint_named(run, "display-off"), nullptr);
}

TEST_P(lost_halves, one_after_which_every_word_is_whole_is_not_said_to_garble) {
  const outcome played = play("set bus=68-4\ncmd 33 32 28 28 0C 01 06\ndata \"Hi\"\n",
                              {"--board", GetParam(), "--full"});
  EXPECT_THAT(played.out, ::testing::AllOf(HasSubstr("|Hi "), Not(HasSubstr("garbled"))));
}

TEST_P(lost_halves, two_in_a_row_are_one_lost_word) {
  const auto run = after_clear("data \"A\"\npace auto\ndata \"B\"\n");
  EXPECT_EQ(row(run, 1), "B");
  const auto lost = violation(run, "write-while-busy");
  EXPECT_EQ(lost.at("count"), 1);
  EXPECT_THAT(lost.at("requirement"), Not(HasSubstr("step")));
}

INSTANTIATE_TEST_SUITE_P(each, lost_halves, ::testing::Values("hd44780-16x2", "hd66712-16x2"));

}  // namespace
}  // namespace lcdvp::testing
