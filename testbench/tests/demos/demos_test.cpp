// What each demo shows on both CPUs, at every corner and two levels of drive.
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using nlohmann::json;
using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using words = std::vector<std::string>;

words text(const json& snapshot) { return snapshot.at("text"); }

std::string dots(const json& snapshot, int com) {
  return snapshot.at("dots").at("COM" + std::to_string(com));
}

// Returns the user-defined characters whose codes are these hex digits, in UTF-8.
std::string user(const std::string& codes) {
  std::string characters;
  for (const char code : codes) {
    characters +=
        {'\xEE', '\x80', static_cast<char>(0x80 + std::stoi(std::string{code}, nullptr, 16))};
  }
  return characters;
}

class demo : public ::testing::TestWithParam<const char*>, public workspace {
 protected:
  /// Returns the snapshots at these times, for each corner and level of drive. No rule may fire.
  std::vector<json> watch(const std::string& name, const words& times, const words& options = {},
                          const words& levels = {"frame", "line"}) const {
    words command{"demo", name, "--mcu", GetParam(), "--strict", "--corner", "all", "--json", "-"};
    command.insert(command.end(), options.begin(), options.end());
    for (const auto& time : times) command.push_back("--snapshot=" + time);
    std::vector<json> all;
    for (const auto& level : levels) {
      command.push_back("--drive=" + level);
      const outcome result = lcdvp(command);
      command.pop_back();
      EXPECT_EQ(result.status, 0) << level << result.err;
      const json report = result.report();
      for (const json& run : report.at("runs")) {
        EXPECT_EQ(run.at("violations"), json::array()) << level;
        all.push_back(run.at("snapshots"));
      }
    }
    EXPECT_EQ(all.size(), 3 * levels.size());
    return all;
  }
};

INSTANTIATE_TEST_SUITE_P(on, demo, ::testing::Values("rv32imc", "cortex-m3"),
                         [](const auto& cpu) { return cpu.index == 0 ? "rv32" : "cortex_m"; });

TEST_P(demo, menu_opens_a_slider_moves_it_and_goes_on) {
  const std::string title = user("7") + " SOUND  ";
  const std::string pointer = user("6");
  for (const json& seen : watch("menu", {"1s", "2.2s", "3.5s", "5.5s"})) {
    EXPECT_THAT(text(seen[0]), ElementsAre(title + "1/5", pointer + "Volume  40%", " Bass    60%",
                                           " Treble  50%"));
    // The sliders fill 40% and 75% of 40 dots, and a cell has five dots.
    EXPECT_EQ(text(seen[1])[1], " 40%" + user("55510000"));
    EXPECT_EQ(text(seen[2])[1], " 75%" + user("55555500"));
    EXPECT_THAT(text(seen[3]), ElementsAre(title + "2/5", " Volume  75%", pointer + "Bass    60%",
                                           " Treble  50%"));
  }
}

TEST_P(demo, menu_scrolls_one_row_by_single_dots) {
  for (const json& seen : watch("menu", {"1s", "1.215s", "1.255s"}, {}, {"frame"})) {
    for (int com = 9; com <= 16; ++com) {
      EXPECT_EQ(dots(seen[1], com).substr(0, 50), dots(seen[0], com).substr(1, 50));
      EXPECT_EQ(dots(seen[2], com).substr(0, 50), dots(seen[0], com).substr(3, 50));
      EXPECT_EQ(dots(seen[2], com + 8), dots(seen[0], com + 8));
    }
    EXPECT_NE(dots(seen[1], 12), dots(seen[0], 12));
  }
}

// Reads the digits, by the wiring that the manual gives for hd66704-seg.
std::string digits(const json& snapshot) {
  static const std::map<std::string, char> shapes{
      {"abcdef", '0'}, {"bc", '1'},     {"abdeg", '2'}, {"abcdg", '3'},   {"bcfg", '4'},
      {"acdfg", '5'},  {"acdefg", '6'}, {"abc", '7'},   {"abcdefg", '8'}, {"abcdfg", '9'}};
  const words bars_on_com{"af", "bg", "ce", ".d"};
  std::string shown;
  for (int digit = 0; digit < 6; ++digit) {
    std::string lit;
    for (int com = 1; com <= 4; ++com) {
      for (int side = 0; side < 2; ++side) {
        if (dots(snapshot, com)[2 * digit + side] == '#') lit += bars_on_com[com - 1][side];
      }
    }
    std::sort(lit.begin(), lit.end());
    const bool point = lit[0] == '.';
    const auto shape = shapes.find(lit.substr(point));
    shown += shape == shapes.end() ? '?' : shape->second;
    if (point) shown += '.';
  }
  return shown;
}

TEST_P(demo, clock_counts_seconds_across_the_hour) {
  const words times{"0.8s", "1.58s", "2s", "3s", "4s", "5s", "6s", "7s", "8s", "9s"};
  for (const json& seen : watch("clock", times)) {
    words shown;
    for (std::size_t index = 0; index < times.size(); ++index) shown.push_back(digits(seen[index]));
    EXPECT_THAT(shown, ElementsAre("0959.56", "0959.56", "0959.57", "0959.58", "0959.59", "1000.00",
                                   "1000.01", "1000.02", "1000.03", "1000.04"));
    constexpr int colon = 12;
    EXPECT_EQ(dots(seen[0], 1)[colon], '#');
    EXPECT_EQ(dots(seen[1], 1)[colon], '.');
  }
}

// A lamp is 12 dots wide, and its second row of dots is filled only if it is lit.
words lamps(const json& snapshot) {
  words rows(4);
  for (int row = 0; row < 4; ++row) {
    for (int key = 0; key < 8; ++key) rows[row] += dots(snapshot, 10 + 8 * row)[12 * key + 5];
  }
  return rows;
}

const words first_puzzle{".#....##", "###.#..#", ".#.###..", "....#..."};

TEST_P(demo, keypad_plays_lights_out) {
  // The second key goes down while the first is held, and they all bounce.
  const words keys{"--key=1,1@0.6s..1s", "--key=2,4@0.9s..1s", "--key=0,7@1.3s..1.4s",
                   "--set=key_bounce=5ms"};
  for (const json& seen : watch("keypad", {"0.55s", "0.8s", "1.2s", "1.6s", "3.2s"}, keys)) {
    EXPECT_THAT(text(seen[0])[0], HasSubstr("Lights Out"));
    EXPECT_EQ(lamps(seen[0]), first_puzzle);
    EXPECT_THAT(lamps(seen[1]), ElementsAre("......##", "....#..#", "...###..", "....#..."));
    EXPECT_THAT(lamps(seen[2]), ElementsAre("......##", ".......#", "........", "........"));
    EXPECT_EQ(lamps(seen[3]), words(4, "........"));
    EXPECT_EQ(text(seen[3])[0], "Solved in   3!  ");
    EXPECT_NE(lamps(seen[4]), words(4, "........"));
  }
}

TEST_P(demo, keypad_sleeps_until_a_key_takes_irq_low) {
  const words times{"5.9s", "6.9s", "7.005s", "7.1s"};
  for (const json& seen : watch("keypad", times, {"--key=3,2@7s..7.05s"})) {
    EXPECT_THAT(text(seen[0])[0], HasSubstr(" 1s"));
    EXPECT_EQ(text(seen[1]), words(5, std::string(16, ' ')));
    EXPECT_EQ(seen[1].at("vrms").at("max"), 0.0);
    EXPECT_EQ(seen[1].at("pins").at("irq_n"), 1);
    EXPECT_EQ(seen[2].at("pins").at("irq_n"), 0);
    EXPECT_THAT(text(seen[3])[0], HasSubstr(" 6s"));
    EXPECT_EQ(lamps(seen[3]), first_puzzle) << "the key that wakes it is not a move";
  }
}

TEST_P(demo, keypad_leaves_the_bus_and_the_cpu_idle_while_asleep) {
  const outcome result = lcdvp(
      {"demo", "keypad", "--mcu", GetParam(), "--time=8.1s", "--key=3,2@8s..8.05s", "--trace"});
  EXPECT_THAT(result.out, HasSubstr("woken by key 3,2; CPU wakings meanwhile:    1\n"));
  std::istringstream trace{result.out.substr(result.out.find("SLP=1"))};
  std::string line;
  std::getline(trace, line);
  while (std::getline(trace, line) && line.find("asleep") != std::string::npos) continue;
  EXPECT_THAT(line, ContainsRegex("^ *801[0-9]{4}\\.[0-9]+ us"))
      << "the next access follows the key";
}

TEST_P(demo, keypad_says_how_to_wake_it_between_naps) {
  for (const json& seen : watch("keypad", {"10.9s", "12s"}, {}, {"frame"})) {
    EXPECT_THAT(text(seen[0]), ::testing::Contains(" Press any key  "));
    EXPECT_EQ(seen[1].at("vrms").at("max"), 0.0);
  }
}

// The ticker rests for 1.2 s, and then moves by a dot every 100 ms.
TEST_P(demo, ticker_scrolls_beyond_what_the_chip_can_alone) {
  for (const json& seen : watch("ticker", {"1s", "2.395s", "7.195s"})) {
    EXPECT_THAT(text(seen[0]), ElementsAre(user("0") + " 天気 21℃", "東京は晴れ、"));
    EXPECT_THAT(text(seen[1]), ElementsAre(user("0") + " 天気 21℃", "京は晴れ、午"));
    EXPECT_THAT(text(seen[2]), ElementsAre(user("0") + " 天気 21℃", "、午後から南"));
  }
}

TEST_P(demo, ticker_moves_by_single_dots_as_it_rewrites_the_line) {
  // At these times the line has moved by 47, 48 and 49 dots.
  for (const json& seen : watch("ticker", {"5.89s", "5.99s", "6.09s"}, {}, {"frame"})) {
    for (int com = 14; com <= 25; ++com) {
      EXPECT_EQ(dots(seen[1], com).substr(0, 60), dots(seen[0], com).substr(1, 60));
      EXPECT_EQ(dots(seen[2], com).substr(0, 60), dots(seen[0], com).substr(2, 60));
    }
    EXPECT_NE(dots(seen[1], 20), dots(seen[0], 20));
  }
}

TEST_P(demo, ticker_tells_every_story) {
  for (const json& seen : watch("ticker", {"20s", "21s", "38s", "39s", "49s"}, {}, {"frame"})) {
    EXPECT_EQ(text(seen[0])[1], "くでしょう。");
    EXPECT_THAT(text(seen[1]), ElementsAre(user("1") + " 鉄道 平常", "各線とも時刻"));
    EXPECT_EQ(text(seen[2])[1], "しています。");
    EXPECT_THAT(text(seen[3]), ElementsAre(user("2") + " 俳句 芭蕉", "古池や　蛙飛"));
    EXPECT_EQ(text(seen[4])[1], "込む　水の音");
  }
}

// A dot's grey, from '0' to '3', says in how many thirds of the snapshots it is lit.
words greys(const json& snapshots, int first, int count) {
  words rows(128);
  for (int y = 0; y < 128; ++y) {
    std::array<int, 128> lit{};
    for (int index = first; index < first + count; ++index) {
      const std::string row = dots(snapshots[index], y + 1);
      for (int x = 0; x < 128; ++x) lit[x] += row[x] == '#';
    }
    for (const int times : lit) rows[y] += std::to_string((3 * times + count / 2) / count);
  }
  return rows;
}

TEST_P(demo, plot_stacks_three_greys_and_rolls_to_the_left) {
  constexpr int looks = 18;
  words times;
  for (const int start : {900, 1160}) {
    for (int look = 0; look < looks; ++look)
      times.push_back(std::to_string(start + 6 * look) + "ms");
  }
  for (const json& seen : watch("plot", times)) {
    const words before = greys(seen, 0, looks);
    const words after = greys(seen, looks, looks);
    EXPECT_EQ(before[0], std::string(128, '3'));
    EXPECT_EQ(before[3].substr(3, 5), "00003") << "the top of a white P";
    EXPECT_EQ(std::string({before[100][5], before[110][5], before[120][5]}), "123") << "the legend";

    // The right edge is 15:45, so noon is 15 columns before it, and midnight 63.
    std::string noon, midnight;
    for (int y = 24; y < 83; ++y) {
      noon += before[y][127 - 15];
      midnight += before[y][127 - 63];
      EXPECT_EQ(after[y].substr(16, 111), before[y].substr(17, 111)) << y;
    }
    EXPECT_THAT(noon, ContainsRegex("^0*1{25,}2{4,}3{7,}$"));
    EXPECT_THAT(midnight, ContainsRegex("^(0+1?)+2{4,}3{7,}$"));
    EXPECT_NE(after[60], before[60]);
  }
}

class demo_command : public ::testing::Test, public workspace {};

TEST_F(demo_command, lists_them_all_and_runs_the_first_for_the_cpu) {
  const outcome result = lcdvp({"demo", "--mcu", "cortex-m4"});
  EXPECT_EQ(result.status, 0) << result.err;
  for (const std::string name : {"menu", "clock", "keypad", "ticker", "plot"}) {
    EXPECT_THAT(result.out, HasSubstr("\n  " + name + ' '));
  }
  EXPECT_THAT(result.out, HasSubstr("Running menu:"));
}

// The plot divides the most, and the Cortex-M0 does that in software.
TEST_F(demo_command, draws_the_same_on_the_smallest_arm_as_on_the_default_cpu) {
  const auto picture = [&](words command) {
    command.insert(command.end(), {"plot", "--json", "-"});
    return lcdvp(command).report().at("runs").at(0).at("snapshots").at(0).at("dots");
  };
  EXPECT_EQ(picture({"demo", "--mcu", "cortex-m0"}), picture({"demo"}));
}

TEST_F(demo_command, refuses_a_cpu_of_another_family) {
  const outcome result = lcdvp({"demo", "clock", "--mcu", "atmega328p"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("clock is for RV32 and Cortex-M, not 'atmega328p'"));
}

TEST_F(demo_command, holds_no_path_of_the_build) {
  const auto folder = std::filesystem::path{LCDVP_PROGRAM}.parent_path() / "../share/lcdvp/demos";
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator{folder}) {
    if (entry.path().extension() != ".elf") continue;
    std::ostringstream content;
    content << std::ifstream{entry.path(), std::ios::binary}.rdbuf();
    EXPECT_EQ(content.str().find("/platform/demos"), std::string::npos) << entry.path();
    ++files;
  }
  EXPECT_GE(files, 10);
}

}  // namespace
}  // namespace lcdvp::testing
