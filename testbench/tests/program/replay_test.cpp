// Replays real captures and a script's own waveforms, and checks the reports.
#include <gmock/gmock.h>

#include <boost/algorithm/string/replace.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using words = std::vector<std::string>;

class replay : public ::testing::Test, protected workspace {
 protected:
  nlohmann::json run(int status, words arguments) const {
    arguments.insert(arguments.end(), {"--json", "-"});
    const outcome result = lcdvp(arguments);
    EXPECT_EQ(result.status, status) << result.err;
    return result.report().at("runs").at(0);
  }

  static words rules(const nlohmann::json& report) {
    words names;
    for (const auto& each : report.at("violations")) names.push_back(each.at("rule"));
    return names;
  }
};

TEST_F(replay, real_captures_give_their_screens) {
  const char* folder = std::getenv("LCDVP_CAPTURES");
  if (folder == nullptr)
    GTEST_SKIP() << "set LCDVP_CAPTURES to a folder of the HD44780 captures from sigrok-dumps";
  const std::map<std::string, words> screens{
      {"blink", {"hello, world!", ""}},
      {"scroll", {"d!", ""}},
      {"shiftcursor", {"Hello, World?", ""}},
      {"customcharacter", {"I \uE000 Arduino! \uE001", "    \uE003"}}};
  int played = 0;
  for (const auto& entry : std::filesystem::directory_iterator{folder}) {
    const std::string name = entry.path().filename();
    const auto screen = screens.find(name.substr(0, name.find_first_of("-.")));
    if (screen == screens.end()) continue;
    SCOPED_TRACE(name);
    words command{"replay",
                  entry.path(),
                  "--strict",
                  "--expect-text",
                  "1=" + screen->second[0],
                  "--expect-text",
                  "2=" + screen->second[1]};
    if (name.find("saleae") != std::string::npos) {
      EXPECT_THAT(lcdvp(command).err,
                  AllOf(HasSubstr("Channel 5"), HasSubstr("--pins 'rs=Channel 0,")));
      command.push_back(
          "--pins=rs=Channel 0,e=Channel 1,d4=Channel 2,d5=Channel 3,d6=Channel 4,d7=Channel 5");
    }
    EXPECT_THAT(rules(run(0, command)), ElementsAre("stray-strobe"));
    command.emplace_back("--board=hd44780-16x2");
    EXPECT_THAT(rules(run(0, command)), ElementsAre("stray-strobe"));
    ++played;
  }
  EXPECT_GE(played, 12);
}

// CTest takes a test for skipped if its output has GoogleTest's mark, so this one never prints it.
TEST_F(replay, missing_captures_are_a_skip_by_hand_and_a_failure_in_ci) {
  const std::string this_program = std::filesystem::read_symlink("/proc/self/exe");
  for (const bool in_ci : {false, true}) {
    const outcome result =
        execute({"env", "-u", "LCDVP_CAPTURES", in_ci ? "CI=true" : "CI=", this_program,
                 "--gtest_filter=replay.real_captures_*"});
    const bool skipped = result.out.find("SKIPPED ]") != std::string::npos;
    EXPECT_EQ(skipped, !in_ci);
    EXPECT_EQ(result.status, in_ci ? 1 : 0);
  }
}

TEST_F(replay, a_scripts_own_vcd_gives_the_same_dots_on_every_chip_and_bus) {
  const std::tuple<std::string, std::string, words> tours[] = {
      {"hd44780", "hd44780-20x4", {"68-8"}},
      {"hd44780-40x4", "hd44780-40x4", {"68-8"}},
      {"hd66704", "hd66704-16x2", {"serial", "68-4"}},
      {"hd66712", "hd66712-24x2", {"serial", "68-4", "68-8"}},
      {"hd66726-graphics", "hd66726-16x5", {"serial", "68-4", "68-8", "80-4", "80-8"}},
      {"hd66730", "hd66730-10x4", {"serial", "68-8"}},
      {"hd66730", "hd66731-10x4", {"serial", "68-8"}},
      {"hd66751s", "hd66751-128x128", {"68-8", "68-16", "80-8", "80-16"}}};
  for (const auto& [tour, board, buses] : tours) {
    for (const std::string& bus : buses) {
      SCOPED_TRACE(::testing::Message{} << board << ' ' << bus);
      std::string script =
          tour == "hd66712" ? "reset\n" : execute({"cat", LCDVP_EXAMPLES "/" + tour + ".lcd"}).out;
      if (tour == "hd66712") {
        script += bus == "68-4" ? "strobe 0 2\ncmd 28" : "cmd 38";
        script += " 0C\ndata \"Round trip\"\ncmd 81\nread 2\nstatus\nwait 1ms\n";
      }
      const auto played =
          play(script, {"--board", board, "--set", "bus=" + bus, "--vcd", "own.vcd", "--json", "-"})
              .report()
              .at("runs")
              .at(0);
      const auto replayed =
          run(rules(played).empty() ? 0 : 1, {"replay", "own.vcd", "--board", board, "--strict"});
      const auto& dots = played.at("snapshots").back().at("dots");
      EXPECT_THAT(dots.dump(), HasSubstr("#"));
      EXPECT_TRUE(dots == replayed.at("snapshots").back().at("dots"));
      EXPECT_EQ(rules(replayed), rules(played));
    }
  }
}

/// A test builds this 8-bit capture at 1 MHz, one cycle at a time.
struct bus_capture {
  std::string text = "Time [us],RS,RW,E,D0,D1,D2,D3,D4,D5,D6,D7\n0,0,0,0,0,0,0,0,0,0,0,0\n";
  int now = 10;

  bus_capture& cycle(int after, int rs, int rw, unsigned data, int pulse = 2) {
    now += after - 4 - pulse;
    for (const int e : {0, 1, 0}) {
      text += std::to_string(now) + ',' + std::to_string(rs) + ',' + std::to_string(rw) + ',' +
              std::to_string(e);
      for (int bit = 0; bit < 8; ++bit) text += (data >> bit & 1) != 0 ? ",1" : ",0";
      text += '\n';
      now += e == 0 ? 2 : pulse;
    }
    return *this;
  }
};

TEST_F(replay, reads_may_differ_by_the_oscillators_range_and_no_more) {
  const auto rules_for = [&](int after, unsigned status, unsigned data) {
    bus_capture file;
    file.cycle(100, 0, 0, 0x0C).cycle(100, 0, 0, 0x01).cycle(after, 0, 1, status);
    file.cycle((status & 0x80) != 0 ? 3000 : 10, 1, 0, 'A')
        .cycle(100, 0, 0, 0x80)
        .cycle(100, 1, 1, data);
    write("reads.csv", file.text);
    return rules(lcdvp({"replay", "reads.csv", "--sample-rate", "1MHz", "--json", "-"})
                     .report()
                     .at("runs")
                     .at(0));
  };
  // A clear is 410 clocks: 1.17 ms at 350 kHz, and 2.16 ms at 190 kHz.
  EXPECT_THAT(rules_for(1200, 0x00, 'A'), IsEmpty());
  EXPECT_THAT(rules_for(2100, 0x80, 'A'), IsEmpty());
  EXPECT_THAT(rules_for(2200, 0x80, 'A'), ElementsAre("read-mismatch"));
  EXPECT_THAT(rules_for(2500, 0x01, 'A'), ElementsAre("read-mismatch"));
  EXPECT_THAT(rules_for(2500, 0x00, 'B'), ElementsAre("read-mismatch"));
  EXPECT_THAT(rules_for(1100, 0x00, 'A'), ::testing::Contains("read-mismatch"));
}

TEST_F(replay, a_read_sampled_before_its_data_came_is_not_held_against_the_chip) {
  // The pull-ups read as FF, which hides that a fast part is no longer busy.
  const auto rules_for = [&](int after) {
    bus_capture file;
    file.cycle(100, 0, 0, 0x0C).cycle(100, 0, 0, 0x01).cycle(after, 0, 1, 0xFF, 1);
    write("a.csv", file.cycle(10, 1, 0, 'A').cycle(3000, 0, 1, 0xFF, 1).text);
    return rules(lcdvp({"replay", "a.csv", "--json", "-"}).report().at("runs").at(0));
  };
  EXPECT_THAT(rules_for(1200), IsEmpty());
  EXPECT_THAT(rules_for(1100), ElementsAre("write-while-busy"));
  EXPECT_THAT(lcdvp({"replay", "a.csv"}).err, HasSubstr("only one sample long"));
}

TEST_F(replay, a_capture_may_start_after_the_initialisation_and_in_mid_word) {
  write("init.lcd", "cmd 28 0C 01\ndata \"Old\"\n");
  const auto command = [&](bool mid_word, bool sets_address) {
    bus_capture file;
    if (mid_word) file.cycle(6, 1, 0, 0x10);
    if (sets_address) file.cycle(100, 0, 0, 0x80).cycle(10, 0, 0, 0x40);
    write("late.csv", file.cycle(100, 1, 0, 0x40).cycle(10, 1, 0, 0x20).text);
    return words{"replay", "late.csv", "--pins", "rs=RS,e=E,d4=D4,d5=D5,d6=D6,d7=D7"};
  };
  EXPECT_THAT(lcdvp(command(false, true)).err, HasSubstr("--init"));
  for (const bool mid_word : {false, true}) {
    for (const bool sets_address : {false, true}) {
      words given = command(mid_word, sets_address);
      given.insert(given.end(), {"--init", "init.lcd", "--strict", "--expect-text",
                                 sets_address ? "1=Old B" : "1=OldB"});
      const outcome result = lcdvp(given);
      EXPECT_EQ(result.status, 0) << result.out;
      EXPECT_EQ(result.err.find("middle of a word") != std::string::npos, mid_word);
    }
  }
  write("init.lcd", "cmd 28\nstatus\n");
  EXPECT_THAT(lcdvp({"replay", "late.csv", "--init", "init.lcd"}).err, HasSubstr("init.lcd:2: "));
}

TEST_F(replay, margins_say_what_the_sample_rate_cannot_judge) {
  write("a.csv", bus_capture{}.cycle(100, 0, 0, 0x0C).cycle(100, 1, 0, 'A').text);
  const auto margin = [&](const char* rate) {
    const auto report = run(0, {"replay", "a.csv", "--sample-rate", rate});
    for (const auto& each : report.at("margins")) {
      if (each.at("symbol") == "PWEH")
        return std::pair<double, bool>{each.at("margin_ns"), each.at("judged")};
    }
    return std::pair{0.0, false};
  };
  EXPECT_EQ(margin("exact"), std::pair(1770.0, true));
  EXPECT_EQ(margin("1MHz"), std::pair(1770.0, true));
  EXPECT_EQ(margin("500kHz"), std::pair(1770.0, false));
  EXPECT_THAT(lcdvp({"replay", "a.csv"}).out, HasSubstr("1.77 us  cannot be judged"));
}

TEST_F(replay, a_rate_that_the_edges_rule_out_is_refused) {
  write("a.csv", bus_capture{}.cycle(100, 0, 0, 0x0C).cycle(100, 1, 0, 'A').text);
  const outcome result = lcdvp({"replay", "a.csv", "--sample-rate", "24"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, AllOf(HasSubstr("2 us apart"), HasSubstr("24MHz")));
  EXPECT_EQ(lcdvp({"replay", "a.csv", "--sample-rate", "24MS/s"}).status, 0);
}

TEST_F(replay, volts_are_judged_by_each_chips_own_levels) {
  // At 5 V an HD44780U takes 2.2 V for high, and an HD66712 needs 3.5 V. Low is 0.6 V for both.
  const auto replayed = [&](const char* board, const std::string& low) {
    std::string text = bus_capture{}.cycle(100, 0, 0, 0x0C).cycle(100, 1, 0, 'A').text;
    boost::replace_all(text, ",0", ',' + low);
    boost::replace_all(text, ",1", ",3.3");
    write("a.csv", text);
    return lcdvp({"replay", "a.csv", "--board", board, "--expect-text", "1=A"});
  };
  EXPECT_EQ(replayed("hd44780-16x2", "0.60").status, 0);
  EXPECT_EQ(replayed("hd44780-16x2", "0.65").status, 1);
  EXPECT_THAT(replayed("hd66712-16x2", "0.60").out,
              AllOf(HasSubstr("logic-level"), HasSubstr("VIH is at least 3.5 V")));
}

TEST_F(replay, a_capture_may_come_through_gzip_a_pipe_or_a_converter) {
  play("cmd 38 0C\ndata \"Piped\"\n",
       {"--corner", "slow", "--set", "head_start=100ms", "--vcd", "a.vcd"});
  ASSERT_EQ(execute({"vcd2fst", "a.vcd", "a.fst"}).status, 0);
  for (const std::string command :
       {"gzip -k a.vcd; replay a.vcd.gz", "replay - <a.vcd", "gzip -c a.vcd | replay -",
        "replay <(cat a.vcd)", "fst2vcd 'a.fst' | replay -"}) {
    const std::string function =
        R"(replay() { "$0" replay "$1" --corner all --expect-text 1=Piped; }; )";
    const outcome result = execute({"bash", "-c", function + command, LCDVP_PROGRAM});
    EXPECT_EQ(result.status, 0) << command << result.out << result.err;
  }
  EXPECT_THAT(lcdvp({"replay", "a.fst"}).err, HasSubstr("fst2vcd 'a.fst' | lcdvp replay -"));
  EXPECT_THAT(lcdvp({"replay", "-"}).err, HasSubstr("<stdin>: the capture is empty"));
}

TEST_F(replay, a_simulations_findings_speak_of_no_captured_chip) {
  // The recording starts after the A is written, and the model is given a B in its place.
  play("cmd 38 0C\ndata \"A\"\nwait 1ms\ncmd 80\nread 1\n",
       {"--set", "head_start=100ms", "--vcd", "a.vcd", "--record", "900us.."});
  write("init.lcd", "cmd 38 0C\ndata \"B\"\n");
  const std::string out = lcdvp({"replay", "a.vcd", "--init", "init.lcd"}).out;
  EXPECT_THAT(out, AllOf(HasSubstr("the simulation's bus gave 41, and the model 42"),
                         ::testing::Not(HasSubstr("capture"))));
}

TEST_F(replay, wrong_pins_give_no_activity_and_name_what_moved) {
  write("a.csv", bus_capture{}.cycle(100, 0, 0, 0x0C).text);
  const auto report = run(1, {"replay", "a.csv", "--pins", "rs=E,e=RS"});
  ASSERT_THAT(rules(report), ElementsAre("no-activity"));
  EXPECT_THAT(report.at("violations")[0].at("message"), HasSubstr("E, D2, D3"));
}

TEST_F(replay, junit_names_the_failing_corner_unless_it_is_waived) {
  write("<a&b>.csv", bus_capture{}.cycle(100, 0, 0, 0x0C).cycle(40, 1, 0, 'A').text);
  words command{"replay", "<a&b>.csv", "--corner", "all", "--junit", "j.xml"};
  const outcome failed = lcdvp(command);
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.out, HasSubstr("passes only at typ, fast, not at slow"));
  EXPECT_EQ(execute({"xmllint", "--xpath", "string(//failure/../@classname)", "j.xml"}).out,
            "hd66712-16x2.slow\n");
  EXPECT_THAT(execute({"xmllint", "--xpath", "string(//failure)", "j.xml"}).out,
              HasSubstr("<a&b>.csv@"));
  command.insert(command.end(), {"--waive", "write-while-busy"});
  EXPECT_EQ(lcdvp(command).status, 0);
  EXPECT_EQ(execute({"xmllint", "--xpath", "count(//failure)", "j.xml"}).out, "0\n");
}

TEST_F(replay, a_capture_larger_than_its_memory_streams_through) {
  const std::string start = bus_capture{}.cycle(100, 0, 0, 0x0C).cycle(100, 1, 0, 'A').text;
  std::ofstream file{path("big.csv")};
  file << start;
  for (int row = 0; row < 4'000'000; ++row)
    file << 1000 + row << ",0,0,0," << row % 2 << ",0,0,0,0,0,0,0\n";
  file.close();
  const outcome result =
      execute({"time", "-f", "%M", LCDVP_PROGRAM, "replay", "big.csv", "--expect-text", "1=A"});
  EXPECT_EQ(result.status, 0);
  EXPECT_LT(std::stoul(result.err) * 1024, std::filesystem::file_size(path("big.csv")) / 3);
}

TEST_F(replay, icarus_waveforms_are_found_by_their_names) {
  const std::string rtl = LCDVP_EXAMPLES "/rtl/";
  ASSERT_EQ(execute({"iverilog", "-g2012", "-Wall", rtl + "record.v", rtl + "lcd_master.v"}).err,
            "");
  ASSERT_EQ(execute({"vvp", "a.out"}).status, 0);
  EXPECT_THAT(rules(run(0, {"replay", "lcd.vcd", "--strict", "--expect-text", "1=Hello from RTL"})),
              IsEmpty());
}

TEST_F(replay, the_rule_reference_is_that_of_the_tables) {
  EXPECT_EQ(execute({"cat", LCDVP_EXAMPLES "/../../docs/reference/rules.md"}).out,
            lcdvp({"rules", "--markdown"}).out);
}

}  // namespace
}  // namespace lcdvp::testing
