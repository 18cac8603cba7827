// Plays bus scripts as a user does: the report, the options and common mistakes.
#include <gmock/gmock.h>
#include <png.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using nlohmann::json;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using words = std::vector<std::string>;

constexpr const char* hello = "cmd 38 0C\ndata \"HI\"\n";
// Clear takes 410 clocks: 1.52 ms at 270 kHz, but 2.16 ms at 190 kHz.
constexpr const char* short_clear =
    "cmd 38 0C\nwait 1ms\npace off\ncmd 01\nwait 2ms\ndata \"A\"\nwait 1ms\ndata \"B\"\n";
constexpr const char* start_4_bit =
    "strobe 0 3\nstrobe 0 3\nstrobe 0 3\nstrobe 0 2\ncmd 28 0C 01\n";

std::string row(const json& run, int number, int snapshot = -1) {
  const json& all = run.at("snapshots");
  auto text =
      (snapshot < 0 ? all.back() : all.at(snapshot)).at("text").at(number - 1).get<std::string>();
  return text.erase(text.find_last_not_of(' ') + 1);
}

words rules(const json& run) {
  words names;
  for (const auto& broken : run.at("violations")) names.push_back(broken.at("rule"));
  return names;
}

class play : public ::testing::Test, protected workspace {
 protected:
  json runs(const std::string& script, words options = {}, int status = 0) const {
    options.insert(options.end(), {"--json", "-"});
    const outcome result = workspace::play(script, options);
    EXPECT_EQ(result.status, status) << result.err << result.out;
    return result.report().at("runs");
  }
  json run(const std::string& script, const words& options = {}, int status = 0) const {
    return runs(script, options, status).at(0);
  }
  outcome terminal(const std::string& script, const words& options = {}) const {
    return workspace::play(script, options);
  }
};

TEST_F(play, report_describes_the_display) {
  const json report =
      terminal(std::string{hello} + "status", {"--board", "hd66712-24x2", "--json", "-"}).report();
  EXPECT_EQ(report.at("format"), 1);
  EXPECT_EQ(report.at("board"), "hd66712-24x2");
  EXPECT_EQ(report.at("chip"), "hd66712");
  const json& only = report.at("runs").at(0);
  EXPECT_EQ(only.at("corner"), "typ");
  EXPECT_EQ(only.at("reads"), json::array({2}));
  const json& seen = only.at("snapshots").at(0);
  EXPECT_EQ(seen.at("text"), json::array({"HI" + std::string(22, ' '), std::string(24, ' ')}));
  EXPECT_EQ(seen.at("dots").size(), 34U);
  // The bar of the H.
  EXPECT_EQ(seen.at("dots").at("COM4").get<std::string>().substr(0, 5), "#####");
  EXPECT_EQ(seen.at("dots").at("COM17"), std::string(60, '.'));
  EXPECT_NEAR(seen.at("frame_hz"), 270e3 / (33 * 100), 0.01);
  EXPECT_EQ(seen.at("pins"), json::object());
  // The on and off voltages follow from 1/33 duty and 1/6.7 bias.
  const double drive = 5 - seen.at("volts").at("v5").get<double>();
  const double idle = 32 / (6.7 * 6.7);
  EXPECT_NEAR(seen.at("vrms").at("max"), drive * std::sqrt((1 + idle) / 33), 0.01);
  EXPECT_NEAR(seen.at("vrms").at("min"), drive * std::sqrt((std::pow(1 - 2 / 6.7, 2) + idle) / 33),
              0.01);
}

TEST_F(play, terminal_shows_trace_glass_and_diagnostics) {
  const outcome result = terminal(short_clear, {"--corner", "slow", "--trace"});
  EXPECT_EQ(result.status, 1);
  for (const char* part : {"write  RS=1  41", "(lost)", "####.", "|B               |",
                           "test.lcd:5: error: ", "the access is at test.lcd:6",
                           "[write-while-busy]", "fix: ", "FAILED at slow"}) {
    EXPECT_THAT(result.out, HasSubstr(part));
  }
}

TEST_F(play, png_is_darker_with_text) {
  const auto brightness = [this](const std::string& script) {
    EXPECT_EQ(terminal(script, {"--png", "out.png"}).status, 0);
    png_image header{};
    header.version = PNG_IMAGE_VERSION;
    EXPECT_TRUE(png_image_begin_read_from_file(&header, path("out.png").c_str()));
    header.format = PNG_FORMAT_GRAY;
    std::vector<std::uint8_t> pixels(PNG_IMAGE_SIZE(header));
    EXPECT_TRUE(png_image_finish_read(&header, nullptr, pixels.data(), 0, nullptr));
    return std::accumulate(pixels.begin(), pixels.end(), 0.0) / pixels.size();
  };
  EXPECT_LT(brightness("cmd 38 0C\ndata FF*16"), 0.9 * brightness("cmd 38 0C"));
}

TEST_F(play, snapshots_and_checks_see_only_the_past) {
  const std::string script = std::string{hello} + "wait 50ms\ndata \"!\"\nwait 50ms";
  const json whole =
      run(script, {"--snapshot", "40ms", "--expect-text", "1=HI@40ms", "--expect-text", "1=HI!"});
  EXPECT_EQ(whole.at("snapshots").at(0).at("time_ns"), 40'000'000);
  EXPECT_EQ(row(whole, 1, 0), "HI");
  EXPECT_EQ(row(whole, 1), "HI!");
  EXPECT_EQ(row(run(script, {"--time", "40ms"}), 1), "HI");
  run(script, {"--expect-text", "1=HI!@40ms"}, 1);
  run(script + "\nexpect text 1 \"HI!\"", {"--time", "40ms"}, 1);
}

TEST_F(play, a_failed_expectation_names_its_line) {
  for (const char* check :
       {"expect text 1 \"HO\"", "expect read 03", "expect violation bad-address"}) {
    const json failures = run(std::string{hello} + "status\n" + check, {}, 1).at("failures");
    ASSERT_EQ(failures.size(), 1U) << check;
    EXPECT_EQ(failures[0].at("where"), "test.lcd:4");
  }
}

TEST_F(play, warnings_fail_only_a_strict_run) {
  const std::string script = "cmd 38 B0";  // Address 30 lies between the two lines.
  EXPECT_THAT(rules(run(script)), ElementsAre("bad-address"));
  run(script, {"--strict"}, 1);
  run(script + "\nexpect violation bad-address", {"--strict"});
}

TEST_F(play, a_waiver_covers_only_its_rule_symbol_and_period) {
  // One line loses four writes, 0.5 us apart from 21 us on.
  const std::string script = "set head_start=1s\nwait 20us\npace off\ndata 41*5";
  EXPECT_EQ(run(script, {"--waive", "write-while-busy"}).at("violations").at(0).at("waived"), true);
  run(script, {"--waive", "write-while-busy@10us..1ms"});
  run(script, {"--waive", "bad-address"}, 1);
  run(script, {"--waive", "bus-timing:tAS"}, 1);
  const json split = run(script, {"--waive", "write-while-busy@..21.2us"}, 1).at("violations");
  ASSERT_EQ(split.size(), 2U);
  EXPECT_EQ(split[0].at("waived"), true);
  EXPECT_EQ(split[1].at("waived"), false);
  EXPECT_EQ(split[0].at("count").get<int>() + split[1].at("count").get<int>(), 4);
}

TEST_F(play, options_override_the_script) {
  const std::string script = std::string{"board hd66712-12x4\nset fosc=200kHz\n"} + hello;
  const json seen =
      run(script, {"--board", "hd66712-16x2", "--set", "fosc=330kHz"}).at("snapshots").at(0);
  EXPECT_EQ(seen.at("text").size(), 2U);
  EXPECT_NEAR(seen.at("frame_hz"), 100, 0.01);
}

TEST_F(play, power_comes_on_at_the_start_unless_there_is_a_head_start) {
  EXPECT_THAT(rules(run("pace off\ncmd 38", {}, 1)), ElementsAre("access-during-reset"));
  EXPECT_THAT(rules(run("pace off\ncmd 38", {"--set", "head_start=20ms"})), IsEmpty());
}

TEST_F(play, reset_clears_the_display) {
  const json result = run(std::string{hello} + "reset\ncmd 38 0C\ndata \"X\"", {"--strict"});
  EXPECT_EQ(row(result, 1), "X");
}

TEST_F(play, a_short_wait_after_clear_fails_only_on_slow_parts) {
  const json all = runs(short_clear, {"--corner", "all"}, 1);
  ASSERT_EQ(all.size(), 3U);
  EXPECT_EQ(all[0].at("corner"), "slow");
  EXPECT_EQ(row(all[0], 1), "B");
  EXPECT_THAT(rules(all[0]), ElementsAre("write-while-busy"));
  EXPECT_EQ(all[0].at("violations").at(0).at("where"), "test.lcd:6");
  for (const int corner : {1, 2}) {
    EXPECT_EQ(row(all[corner], 1), "AB");
    EXPECT_EQ(all[corner].at("passed"), true);
  }
}

TEST_F(play, a_restart_between_nibbles_stays_out_of_step) {
  // After the lone 4, the nibbles of "Uf" (55 66) pair up as 45 56.
  const json result =
      run(std::string{start_4_bit} + "strobe 1 4\nstrobe 1 5\nstrobe 1 5\nstrobe 1 6\nstrobe 1 6",
          {"--set", "bus=68-4"});
  EXPECT_EQ(row(result, 1), "EV");
}

TEST_F(play, three_three_three_two_resynchronises_from_either_phase) {
  for (const char* interrupted : {"", "strobe 0 8\n", "strobe 1 4\n"}) {
    const std::string script = start_4_bit + std::string{interrupted} + start_4_bit + "data \"OK\"";
    EXPECT_EQ(row(run(script, {"--set", "bus=68-4"}), 1), "OK") << interrupted;
  }
}

TEST_F(play, data_after_cgram_stay_in_cgram) {
  const json result = run("cmd 38 0C 40\ndata 1F*8\ndata \"HI\"\ncmd 48\nread 2");
  EXPECT_EQ(row(result, 1), "");
  EXPECT_EQ(result.at("reads"), json::array({'H', 'I'}));
}

TEST_F(play, the_address_counter_skips_the_gap_and_clear_restores_increment) {
  const json result = run(
      "cmd 38 0C A7\ndata \"AB\"\nsnapshot\ncmd 04 C0\ndata \"C\"\nstatus\ncmd 01\ndata \"DE\"");
  EXPECT_EQ(row(result, 2, 0), "B");
  EXPECT_EQ(result.at("reads"), json::array({0x27}));
  EXPECT_EQ(row(result, 1), "DE");
}

TEST_F(play, open_data_pins_leave_low_power_mode_on) {
  const std::string script = std::string{"set bus=68-4\n"} + start_4_bit + "data \"HI\"\nwait 1s";
  const json grounded = run(script, {"--strict"});
  EXPECT_NEAR(grounded.at("snapshots").at(0).at("frame_hz"), 81.8, 0.05);
  const json open = run(script, {"--set", "unused_db=open"});
  EXPECT_NEAR(open.at("snapshots").at(0).at("frame_hz"), 68.2, 0.05);
  EXPECT_THAT(rules(open), ::testing::Contains(HasSubstr("low-power")));
}

TEST_F(play, the_quantum_changes_nothing) {
  const std::string script =
      "cmd 38 0F\ndata \"Quantum\"\nwait 30ms\nsnapshot\ncmd 02\npace off\nstatus 40\nwait 1490us\n"
      "status 40\npace auto\ncmd 80\nread 4\nwait 700us\ncmd 1C\nwait 400ms\ndata \"?\"\nwait 5ms";
  for (const char* level : {"frame", "line"}) {
    for (const char* bus : {"bus=68-8", "bus=serial"}) {
      const auto with = [&](const std::string& quantum) {
        return run(script, {"--drive", level, "--set", bus, "--snapshot", "15.3ms", "--quantum",
                            quantum, "--png", quantum + ".png"});
      };
      const json unbuffered = with("0");
      EXPECT_EQ(unbuffered.at("reads").at(0).get<int>() & 0x80, 0x80);
      EXPECT_EQ(unbuffered.at("reads").at(79), 0);
      EXPECT_EQ(unbuffered, with("1ms")) << level << ' ' << bus;
      EXPECT_TRUE(read("0.png") == read("1ms.png")) << level << ' ' << bus;
    }
  }
}

TEST_F(play, every_example_passes_everywhere_and_all_drive_levels_agree) {
  int played = 0;
  for (const auto& file : std::filesystem::directory_iterator{LCDVP_EXAMPLES}) {
    if (file.path().extension() != ".lcd") continue;
    SCOPED_TRACE(file.path().filename().string());
    const auto last_dots = [&](const char* level) {
      const outcome result = lcdvp({"play", file.path().string(), "--strict", "--corner", "all",
                                    "--drive", level, "--json", "-"});
      EXPECT_EQ(result.status, 0) << level << ": " << result.err;
      return result.report().at("runs").at(1).at("snapshots").back().at("dots");
    };
    const auto dots = last_dots("frame");
    EXPECT_EQ(dots, last_dots("line"));
    EXPECT_EQ(dots, last_dots("pin"));
    ++played;
  }
  EXPECT_GT(played, 0);
}

}  // namespace
}  // namespace lcdvp::testing
