// What a recording cannot show, and volts above the chip's limit.
#include <functional>

#include "testbench/tests/support/run_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class scope_of_recording : public run_test {
 protected:
  nlohmann::json replay(int status, const std::string& content, const words& options = {}) const {
    write("bus", content);
    const outcome result =
        lcdvp(words{"replay", "bus", "--board", "hd44780-16x2", "--json", "-"} + options);
    EXPECT_EQ(result.status, status) << result.err << result.out;
    return result.report().at("runs").at(0);
  }

  static words unjudged(const nlohmann::json& report) {
    words kinds;
    for (const auto& each : report.at("not_judged")) kinds.push_back(each.at("kind"));
    return kinds;
  }

  /// A row every 10 us writes 0C again and again. `row_text` may change or leave out each.
  static std::string sampled(const std::function<std::string(int, bool)>& row_text,
                             std::string text = "Time [us],RS,E,D0,D1,D2,D3,D4,D5,D6,D7\n") {
    for (int row = 0; row < 200; ++row) text += row_text(row, row % 20 >= 10 && row % 20 < 14);
    return text;
  }
  static std::string logic_row(int row, bool strobe) {
    return std::to_string(10 * row) + (strobe ? ",0,1" : ",0,0") + ",0,0,1,1,0,0,0,0\n";
  }
  static std::string volts_row(int row, const std::string& strobe) {
    return std::to_string(10 * row) + ",0," + strobe + ",0,0,1,1,0,0,0,0\n";
  }
};

const std::string dump_head = R"($timescale 1ns $end $var reg 1 r rs $end $var reg 1 e e $end
  $var reg 8 d db [7:0] $end $enddefinitions $end #0 0r 0e b1100 d #1000 1e #2000 0e )";

TEST_F(scope_of_recording, a_dump_that_was_turned_off_has_a_gap_whose_end_breaks_no_limit) {
  const auto report = replay(0, dump_head + "#100000 $dumpoff xr xe bx d $end\n" +
                                    "#300000 $dumpon 1r 1e b1000001 d $end #300100 0e #400000\n");
  EXPECT_THAT(report["not_judged"].at(0)["message"], HasSubstr("gap from 100 us to 300 us"));
  EXPECT_THAT(report["violations"], IsEmpty());
  EXPECT_THAT(unjudged(replay(0, dump_head + "#100000 $dumpoff xr xe bx d $end #300000\n")),
              ElementsAre("gap"));
  EXPECT_THAT(unjudged(replay(0, dump_head + "#100000 $dumpoff xr xe bx d $end\n")), IsEmpty());
}

TEST_F(scope_of_recording,
       rows_that_are_missing_or_unsampled_are_a_gap_and_a_pause_in_changes_is_not) {
  const auto has_gap = [&](const std::string& content, const words& options = {}) {
    return replay(0, content, options)["not_judged"].dump().find("gap") != std::string::npos;
  };
  EXPECT_FALSE(has_gap(sampled(logic_row)));
  EXPECT_TRUE(
      has_gap(sampled([](int row, bool e) { return row / 20 == 4 ? "" : logic_row(row, e); })));
  EXPECT_FALSE(has_gap(sampled(
      [](int row, bool) { return logic_row(10 * row + (row < 100 ? 0 : 5000), row % 2 == 1); })));

  const auto analyser = [](int unsampled_from) {
    return sampled(
        [=](int row, bool e) {
          const bool is_known = row < unsampled_from || row >= unsampled_from + 20;
          return std::to_string(row) + (!is_known ? ",X,X,XX\n" : e ? ",0,1,0c\n" : ",0,0,0c\n");
        },
        "Sample in Buffer,rs,e,db[7:0]\nRadix - UNSIGNED,HEX,HEX,HEX\n");
  };
  EXPECT_TRUE(has_gap(analyser(80), {"--sample-rate", "100kHz"}));
  EXPECT_FALSE(has_gap(analyser(180), {"--sample-rate", "100kHz"}));
}

TEST_F(scope_of_recording, a_limit_that_is_too_fine_is_named_beside_a_finding_and_in_junit) {
  const auto report = replay(1, sampled([](int row, bool) { return logic_row(row, row % 2 == 1); }),
                             {"--sample-rate", "100kHz"});
  EXPECT_THAT(unjudged(report), ElementsAre("sample-rate"));
  const outcome result = lcdvp(
      {"replay", "bus", "--board", "hd44780-16x2", "--sample-rate", "100kHz", "--junit", "j.xml"});
  EXPECT_THAT(result.out, HasSubstr("[write-while-busy]"));
  EXPECT_THAT(result.out, HasSubstr("not judged: PWEH cannot be judged"));
  EXPECT_THAT(read("j.xml"), HasSubstr(R"(<skipped message="PWEH cannot be judged)"));
}

// HD44780U, Absolute Maximum Ratings: Vt is at most VCC + 0.3 V.
TEST_F(scope_of_recording,
       a_high_level_above_the_limit_fires_logic_level_and_an_overshoot_does_not) {
  const auto with_high = [](const std::string& first, const std::string& rest) {
    return sampled([=](int row, bool e) {
      return volts_row(row, !e ? "0.1" : row % 20 == 10 ? first : rest);
    });
  };
  const words low_supply{"--set", "vcc=3.3V", "--set", "v0=-1.2"};
  const auto broken = violation(replay(1, with_high("3.7", "3.7"), low_supply), "logic-level");
  EXPECT_EQ(broken["symbol"], "Vt");
  EXPECT_EQ(broken["time_ns"], 100'000);
  replay(1, with_high("3.7", "3.7"), low_supply + words{"--time", "500us"});
  replay(1, with_high("3.7", "0.1"), low_supply);
  replay(0, with_high("3.6", "3.6"), low_supply);
  replay(0, with_high("4.4", "3.3"), low_supply);
  replay(0, with_high("3.7", "3.7"));
}

}  // namespace
}  // namespace lcdvp::testing
