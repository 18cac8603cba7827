// Checks, chip by chip, the rules that only a host can fire or name.
#include "testbench/tests/support/host_rules.hpp"

#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

class each_chip : public ::testing::Test, protected workspace {
 protected:
  /// Returns the first column of a listing, without its heading.
  std::vector<std::string> listed(const std::vector<std::string>& command) const {
    std::istringstream lines{lcdvp(command).out};
    std::vector<std::string> names;
    for (std::string line; std::getline(lines, line);) {
      names.push_back(line.substr(0, line.find(' ')));
    }
    return {names.begin() + 1, names.end()};
  }

  /// Returns the first stock board of each chip, by the chip's name.
  std::map<std::string, std::string> boards() const {
    std::map<std::string, std::string> first;
    for (const std::string& board : listed({"boards"})) {
      first.emplace(board.substr(0, board.find('-')), board);
    }
    EXPECT_GE(first.size(), 6U);
    return first;
  }

  /// Replays reads of all ones, two with each RS, or else a bus whose strobe never moves.
  std::set<std::string> fired_by_capture(const std::string& board, bool strobes) const {
    for (const int lowest_line : {0, 4}) {
      std::string text = "Time [us],RS,RW,E";
      std::string ones;
      for (int line = lowest_line; line < 8; ++line) {
        text += ",D" + std::to_string(line);
        ones += ",1";
      }
      for (int row = 0; row < 12; ++row) {
        text += '\n' + std::to_string(1000 * row) + (row < 6 ? ",0,1," : ",1,1,");
        text += (strobes && row % 3 == 1 ? '1' : '0') + ones;
      }
      write("bus.csv", text + '\n');
      const outcome result =
          lcdvp({"replay", "bus.csv", "--board", board, "--sample-rate", "1MHz", "--json", "-"});
      if (result.status == 2) continue;  // The chip has no bus of this width.
      const nlohmann::json report = result.report();
      std::set<std::string> fired;
      for (const auto& each : report.at("runs").at(0).at("violations")) {
        fired.insert(each.at("rule").get<std::string>());
      }
      return fired;
    }
    ADD_FAILURE() << board << " takes neither capture";
    return {};
  }
};

TEST_F(each_chip, fires_a_host_rule_if_and_only_if_it_lists_it) {
  for (const auto& [chip, board] : boards()) {
    const auto rules = listed({"rules", "--chip", chip});
    for (const std::string_view name : host_rules) {
      const auto times = static_cast<int>(std::count(rules.begin(), rules.end(), name));
      EXPECT_THAT(fired_by_capture(board, name != "no-activity"), Contains(name).Times(times))
          << chip;
    }
  }
}

TEST_F(each_chip, takes_the_name_of_a_common_rule_that_it_cannot_fire) {
  for (const auto& [chip, board] : boards()) {
    for (const std::string name : {"write-while-busy", "access-while-asleep", "prohibited-value",
                                   "bad-address", "bus-contention", "read-mismatch"}) {
      const outcome result = play("expect violation " + name, {"--board", board, "--waive", name});
      EXPECT_EQ(result.status, 1) << chip << ": " << result.err;
      EXPECT_THAT(result.out + result.err, HasSubstr(name + " has not fired")) << chip;
    }
  }
}

}  // namespace
}  // namespace lcdvp::testing
