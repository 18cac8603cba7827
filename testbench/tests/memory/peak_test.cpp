// A run ten times as long, with or without a million violations, uses the same memory.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

struct memory_use {
  double kibibytes = 0;  ///< The peak resident size.
  std::uint64_t violations = 0;
};

memory_use memory_use_of(const std::string& script, const std::string& level) {
  const workspace here;
  here.write("test.lcd", script);
  const outcome run =
      here.execute({"time", "--quiet", "--format=%M", "--output=peak", LCDVP_PROGRAM, "play",
                    "test.lcd", "--drive", level, "--json", "-"});
  memory_use used{std::stod(here.read("peak"))};
  const auto report = run.report();
  for (const auto& broken : report.at("runs").at(0).at("violations")) {
    used.violations += broken.at("count").get<std::uint64_t>();
  }
  return used;
}

/// Each word takes 0.5 us without pacing, and over 37 us with it.
std::string text_script(const std::string& pace, int words) {
  return "reset\ncmd 38 0F\npace " + pace + "\ndata 41*" + std::to_string(words) + "\n";
}

TEST(peak_memory, does_not_grow_with_accesses_or_violations) {
  for (const char* level : {"frame", "line"}) {
    const memory_use brief = memory_use_of(text_script("auto", 10'000), level);
    const memory_use longer = memory_use_of(text_script("auto", 100'000), level);
    const memory_use hurried =
        memory_use_of(text_script("off", 1'000'000) + "data 41*50000", level);
    EXPECT_EQ(longer.violations, 0);
    EXPECT_GE(hurried.violations, 1'000'000);
    EXPECT_NEAR(longer.kibibytes / brief.kibibytes, 1, 0.1) << level;
    EXPECT_NEAR(hurried.kibibytes / brief.kibibytes, 1, 0.1) << level;
  }
}

TEST(peak_memory, grows_by_under_20_kilobytes_with_each_snapshot_of_four_greys) {
  std::string script =
      "board hd66751-128x128\nreset\nreg 3 0204\nreg 4 20\nreg 12 1BE4*2048\nreg 7 1\n";
  const double before = memory_use_of(script, "frame").kibibytes;
  for (int count = 0; count < 500; ++count) script += "snapshot\n";
  EXPECT_LT(memory_use_of(script, "frame").kibibytes - before, 500 * 18);
}

TEST(peak_memory, does_not_grow_with_raster_lines) {
  const std::string lit =
      "board hd66751-128x128\nreset\nreg 3 0204\nreg 4 20\nreg 12 1BE4*2048\nwait 10ms\nreg 7 "
      "1\nwait ";
  for (const char* level : {"line", "pin"}) {
    const memory_use brief = memory_use_of(lit + "1s", level);
    const memory_use longer = memory_use_of(lit + "10s", level);
    EXPECT_EQ(longer.violations, 0);
    EXPECT_NEAR(longer.kibibytes / brief.kibibytes, 1, 0.1) << level;
  }
}

}  // namespace
}  // namespace lcdvp::testing
