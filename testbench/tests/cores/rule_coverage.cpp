#include "rule_coverage.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include <lcdvp/chips.hpp>

#include "testbench/tests/support/host_rules.hpp"

namespace lcdvp::test {
namespace {

bool needs_a_host(const chip_info& chip, std::string_view name) {
  const auto& names = testing::host_rules;
  // The test of each chip behind a backpack is in firmware/backpack_test.cpp.
  // That of `nothing-shown` on each chip is in soc/cpu_test.cpp.
  // That of `not-simulated` is in firmware/scope_test.cpp.
  // That of `overlapping-access` is in modules/burst_test.cpp.
  // That of `serial-framing` on a chip with I2C is in modules/i2c_pins_test.cpp.
  if (name == "serial-framing") return chip.name == "hd66704" || chip.name == "hd66726";
  return name == "overlapping-access" || name.rfind("backpack-", 0) == 0 ||
         name == "nothing-shown" || name == "not-simulated" ||
         std::find(names.begin(), names.end(), name) != names.end();
}

class rule_coverage : public ::testing::Environment {
 public:
  std::map<const chip_info*, std::set<std::string, std::less<>>> fired;

  void TearDown() override {
    const auto* tests = ::testing::UnitTest::GetInstance();
    if (tests->test_to_run_count() != tests->total_test_count()) return;
    for (const chip_info* chip : all_chips()) {
      auto unlisted = fired[chip];
      for (const rule* each : chip->rules) {
        EXPECT_TRUE(unlisted.erase(std::string{each->name}) == 1 || needs_a_host(*chip, each->name))
            << "no test fires " << each->name << " on the " << chip->title;
      }
      for (const std::string& name : unlisted) {
        ADD_FAILURE() << name << " fired on the " << chip->title << ", which does not list it";
      }
    }
  }
};

auto* const coverage =
    static_cast<rule_coverage*>(::testing::AddGlobalTestEnvironment(new rule_coverage));

}  // namespace

void count_fired_rules(violation_log& log, std::string_view chip) {
  log.set_sink([&fired = coverage->fired[&chip_named(chip)]](const violation& broken) {
    fired.insert(broken.rule);
  });
}

}  // namespace lcdvp::test
