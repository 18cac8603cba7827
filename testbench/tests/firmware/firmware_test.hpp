// Builds small AVR programs, and runs them as a user does.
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

class firmware_test : public ::testing::Test, public workspace {
 protected:
  void avr_gcc(const words& arguments) const {
    const outcome result = execute(words{LCDVP_AVR_GCC, "-Os"} + arguments);
    ASSERT_EQ(result.status, 0) << result.err;
  }

  /// Makes main.elf. `source` starts at line 1 of main.c, and sees all of the demos' driver.
  void build(const std::string& source, const words& flags = {"-gdwarf-2"},
             const std::string& mcu = "atmega328p") const {
    const std::string driver = LCDVP_SOURCE_DIR "/platform/demos/hello/hd66712.c";
    write("main.c", source);
    avr_gcc(words{"-mmcu=" + mcu, "-DF_CPU=16000000UL", "-include", driver, "main.c", "-o",
                  "main.elf"} +
            flags);
  }

  /// The report of one corner, which must end with this exit status.
  nlohmann::json run(int status, const words& options = {},
                     const std::string& file = "main.elf") const {
    const outcome result = lcdvp(words{"run", file, "--strict", "--json", "-"} + options);
    EXPECT_EQ(result.status, status) << result.err << result.out;
    return result.report().at("runs").at(0);
  }

  /// A row of the last snapshot, from 1, without its trailing blanks.
  static std::string row(const nlohmann::json& report, int number) {
    const std::string text = report.at("snapshots").back().at("text").at(number - 1);
    return text.substr(0, text.find_last_not_of(' ') + 1);
  }

  /// The first violation of a rule. Throws if there is none.
  static nlohmann::json violation(const nlohmann::json& report, const std::string& rule) {
    for (const auto& each : report.at("violations")) {
      if (each.at("rule") == rule) return each;
    }
    throw std::runtime_error("no " + rule + " in " + report.at("violations").dump());
  }
};

}  // namespace lcdvp::testing
