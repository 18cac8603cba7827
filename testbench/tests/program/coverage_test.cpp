// Coverage in the reports, and `lcdvp coverage`.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

struct coverage_command : ::testing::Test, workspace {
  outcome play_hd44780(const std::string& script, std::vector<std::string> options) const {
    return play("board hd44780-16x2\nwait 50ms\n" + script, std::move(options));
  }

  static std::string report_with(const std::string& run) {
    return R"({"format": 1, "chip": "hd44780", "runs": [{)" + run + "}]}";
  }
  static std::string report_of(const std::string& points) {
    return report_with(R"("coverage": {"points": {)" + points + "}}");
  }
  void write_points(int covered, int total) const {
    std::string points;
    for (int place = 0; place < total; ++place) {
      points += (place == 0 ? "\"p" : ", \"p") + std::to_string(place);
      points += place < covered ? "\": 1" : "\": 0";
    }
    write("r.json", report_of(points));
  }
  int status_under(const std::string& percent) const {
    return lcdvp({"coverage", "r.json", "--fail-under", percent}).status;
  }
};

// Table 6 gives the HD44780U 34 points. Each of these words hits its instruction and three values.
TEST_F(coverage_command, every_report_of_a_run_has_the_figure) {
  const outcome result = play_hd44780(
      "cmd 38 08 08", {"--json", "r.json", "--junit", "r.xml", "--corner", "all", "--full"});
  const std::string line = "coverage: 8 of 34 points (23.5%)\n";
  EXPECT_THAT(result.out, HasSubstr(line + "PASSED"));
  EXPECT_EQ(result.out.find("coverage:"), result.out.rfind("coverage:"));
  EXPECT_THAT(read("r.xml"), HasSubstr(R"x(name="coverage" value="8 of 34 points (23.5%)")x"));
  const auto counted = nlohmann::ordered_json::parse(read("r.json"))["runs"][2]["coverage"];
  EXPECT_EQ(counted["covered"], 8);
  EXPECT_EQ(counted["total"], 34);
  EXPECT_EQ(counted["points"].size(), 34U);
  EXPECT_EQ(counted["points"].begin().key(), "clear display");
  EXPECT_EQ(counted["points"]["display on/off control D=0"], 2);
  EXPECT_EQ(counted["points"]["display on/off control D=1"], 0);
}

TEST_F(coverage_command, lists_what_no_report_has_exercised) {
  play_hd44780("cmd 38 01 06 0C\ndata 41", {"--json", "a.json"});
  play_hd44780("cmd 30 02 0B 80\nstatus", {"--json", "b.json"});
  const outcome result = lcdvp({"coverage", "a.json", "b.json"});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out,
            "hd44780: 21 of 34 points (61.7%), from 2 reports\n"
            "  entry mode set: I/D=0, S=1\n"
            "  cursor or display shift: never\n"
            "  set CGRAM address: never\n"
            "  function set: DL=0, F=1\n"
            "  DDRAM read: never\n"
            "  CGRAM write: never\n"
            "  CGRAM read: never\n");
}

TEST_F(coverage_command, judges_each_chip_by_itself) {
  write_points(1, 1);
  play("board hd66704-16x2\nreset\ncmd 00", {"--json", "other.json"});
  const outcome result = lcdvp({"coverage", "other.json", "r.json", "--fail-under", "50"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, AllOf(StartsWith("hd44780: 1 of 1 points (100%), from 1 report\n\n"
                                           "hd66704: 1 of 83 points (1.2%)"),
                                HasSubstr("FAILED: hd66704 is below 50%\n")));
}

TEST_F(coverage_command, a_figure_is_never_rounded_up) {
  write_points(9999, 10000);
  EXPECT_THAT(lcdvp({"coverage", "r.json"}).out, HasSubstr("(99.9%)"));
  EXPECT_EQ(status_under("100"), 1);
  EXPECT_EQ(status_under("99.991%"), 1);
  EXPECT_EQ(status_under("99.99%"), 0);
  write_points(333, 1000);
  EXPECT_EQ(status_under("33.3"), 0);
  for (const char* unusable : {"100.1", "-1", "most", "%", "", "nan"})
    EXPECT_EQ(status_under(unusable), 2) << unusable;
}

TEST_F(coverage_command, an_earlier_releases_report_counts_by_its_instructions) {
  write("0.2.json", report_with(R"("instructions": {"return home": 2, "RAM read": 1})"));
  write("0.1.json", report_with(""));
  const outcome result = lcdvp({"coverage", "0.2.json", "0.1.json"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(
      result.out,
      AllOf(StartsWith("0.2.json: an earlier release wrote it without coverage, so only its"),
            HasSubstr("0.1.json: an earlier release wrote it without coverage, so it counts for"),
            HasSubstr("hd44780: 1 of 34 points"), Not(HasSubstr("return home"))));
}

TEST_F(coverage_command, takes_a_report_that_another_tool_has_rewritten) {
  const std::string most = "18446744073709551615";
  std::string wide = "\xFF\xFE";
  for (const char each : R"({"runs": [{"coverage": {"points": {"a": 3.0, "b": )" + most +
                             R"(}}}, {"coverage": {"points": {"b": 1}}}],)" + "\r\n" +
                             R"("more": [{"chip": 1}], "chip": "hd44780", "format": 1})")
    wide += {each, '\0'};
  write("r.json", wide);
  EXPECT_EQ(lcdvp({"coverage", "r.json"}).out, "hd44780: 2 of 2 points (100%), from 1 report\n");
}

TEST_F(coverage_command, names_the_file_and_the_cause_of_unusable_input) {
  const std::pair<std::string, std::string> cases[] = {
      {"", "it is empty"},
      {"{\n\"format\": 1,\n oops}", "line 3 is not valid JSON"},
      {R"({"format": 1, "runs": [{)", "it ends in the middle"},
      {report_with("") + "{}", "line 1 is not valid JSON"},
      {"[]", "a report must be a JSON object"},
      {R"({"format": 1, "chip": "hd44780"})", "it is no report, since it has no 'runs'"},
      {R"({"format": 2})", "format 2 needs a newer lcdvp"},
      {R"({"chip": 44780})", "'chip' must be a string"},
      {R"({"runs": []})", "'runs' is empty"},
      {R"({"runs": [{}, 1]})", "each run must be a JSON object"},
      {R"({"format": 1, "chip": "z80", "runs": [{}]})", "unknown chip"},
      {report_with(R"("coverage": null)"), "'coverage' must be a JSON object"},
      {report_with(R"("coverage": {})"), "'coverage' has no 'points'"},
      {report_of(""), "'points' is empty"},
      {report_of(R"("a": -1)"), "'a' must be a whole number"},
      {report_of(R"("a": 0.5)"), "'a' must be a whole number"},
      {report_of(R"("a": 1e30)"), "'a' must be a whole number"},
      {report_of(R"("a": "1")"), "'a' must be a whole number"},
      {report_of(R"("a": 0, "a": 1)"), "'a' is there twice"},
      {report_of(R"("a\nb": 0)"), "the name "},
      {report_with("\"x\": " + std::string(1'000'000, '[')), "it is nested deeper than the limit"}};
  for (const auto& [text, cause] : cases) {
    write("r.json", text);
    const outcome result = lcdvp({"coverage", "r.json"});
    EXPECT_EQ(result.status, 2) << cause;
    EXPECT_EQ(result.out, "");
    EXPECT_THAT(result.err, HasSubstr("r.json: " + cause));
  }
  write_points(0, 10'001);
  EXPECT_THAT(lcdvp({"coverage", "r.json"}).err, HasSubstr("the limit of 10000 names"));
  EXPECT_THAT(lcdvp({"coverage", "none.json"}).err, HasSubstr("'none.json': no such file"));
  EXPECT_THAT(lcdvp({"coverage"}).err, HasSubstr("coverage needs a file"));
}

}  // namespace
}  // namespace lcdvp::testing
