// Runs firmware as a user does, and reads parts of the report.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {

using words = std::vector<std::string>;

inline words operator+(words first, const words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class run_test : public ::testing::Test, public workspace {
 protected:
  /// Returns the report of one corner. The run must end with this exit status.
  nlohmann::json run(int status, const words& options = {},
                     const std::string& file = "main.elf") const {
    const outcome result = lcdvp(words{"run", file, "--strict", "--json", "-"} + options);
    if (result.status > 1) throw std::runtime_error(result.err);
    nlohmann::json report = result.report().at("runs").at(0);
    EXPECT_EQ(result.status, status) << report.at("violations") << report.at("failures");
    return report;
  }

  /// Returns a row of the last snapshot, without its trailing blanks. Rows count from 1.
  static std::string row(const nlohmann::json& report, int number) {
    const std::string text = report.at("snapshots").back().at("text").at(number - 1);
    return text.substr(0, text.find_last_not_of(' ') + 1);
  }

  /// Returns the one hint with this name, or null.
  static nlohmann::json hint_named(const nlohmann::json& report, const std::string& name) {
    for (const auto& each : report.at("hints")) {
      if (each.at("hint") == name) return each;
    }
    return nullptr;
  }

  /// Returns the first violation of a rule, and throws if there is none.
  static nlohmann::json violation(const nlohmann::json& report, const std::string& rule) {
    for (const auto& each : report.at("violations")) {
      if (each.at("rule") == rule) return each;
    }
    throw std::runtime_error("no " + rule + " in " + report.at("violations").dump());
  }
};

}  // namespace lcdvp::testing
