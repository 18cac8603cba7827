// Builds small programs for each CPU of the reference SoC.
#pragma once

#include <sstream>

#include "testbench/tests/support/run_test.hpp"

namespace lcdvp::testing {

using ::testing::AllOf;
using ::testing::HasSubstr;

// Most of these programs do not pulse RESET*.
inline const words graphics{"--board", "hd66751-128x128", "--waive", "missing-reset"};
inline const words keypad{"--board", "hd66726-16x5", "--waive", "missing-reset"};

class soc : public run_test, public ::testing::WithParamInterface<bool> {
 protected:
  static bool is_arm() { return GetParam(); }

  /// Makes main.elf. `source` starts at line 1 of main.c, and `more` names files of the demos.
  void build(const std::string& source, const words& more = {}) const {
    const std::string demos = LCDVP_SOURCE_DIR "/platform/demos/";
    write("main.c", source);
    const std::string script = LCDVP_SOURCE_DIR "/scripts/firmware_cc";
    words command{script,   LCDVP_CLANG, is_arm() ? "cortex-m3" : "rv32",
                  "-O2",    "-include",  "lcdvp_soc.h",
                  "main.c", "-omain.elf"};
    for (const auto& file : more) command.push_back(demos + file);
    const outcome result = execute(command);
    ASSERT_EQ(result.status, 0) << result.err;
  }

  /// Returns the times of the bus accesses, in microseconds.
  std::vector<double> access_times(const words& options) const {
    std::istringstream trace{lcdvp(words{"run", "main.elf", "--trace"} + options).out};
    std::vector<double> times;
    for (std::string line; std::getline(trace, line) && line.find(" RS=") != std::string::npos;) {
      times.push_back(std::stod(line));
    }
    return times;
  }

  /// Returns the one fault of a program that has `statement` on line 2, and calls it from line 5.
  nlohmann::json fault_of(const std::string& statement) const {
    build("__attribute__((noinline)) void wild(void) {\n" + statement +
          ";\n __asm__ volatile(\"nop\"); }\nint main(void) {\n wild();\n return 0; }");
    const auto failures = run(1).at("failures");
    EXPECT_EQ(failures.size(), 1U) << statement;
    EXPECT_EQ(failures.at(0).at("where"), "main.c:2") << statement;
    EXPECT_THAT(failures.at(0).at("message"), HasSubstr(" in wild, called from main.c:5 (main)"));
    return failures.at(0).at("message");
  }
};

}  // namespace lcdvp::testing
