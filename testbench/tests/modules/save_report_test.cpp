// The report of a platform that is not lcdvp's own.
#include <unistd.h>

#include <fstream>
#include <lcdvp/files.hpp>
#include <nlohmann/json.hpp>

#include "testbench/tests/modules/display_rig.hpp"

namespace lcdvp::testing {
namespace {

struct saved_report : ::testing::Test {
  ~saved_report() override { std::filesystem::remove(file); }

  nlohmann::json first_run() const {
    return nlohmann::json::parse(std::ifstream{file}).at("runs").at(0);
  }

  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / ("lcdvp-" + std::to_string(getpid()) + ".json");
};

TEST_F(saved_report, of_a_display_has_all_that_was_sent_and_the_run_goes_on) {
  display_rig rig;
  simulate([&] {
    rig.show("Hi");
    save_report(rig.lcd, file);
    EXPECT_EQ(first_run()["coverage"]["points"]["DDRAM write"], 2);
    rig.cpu.put("!");  // The kernel has not yet reached this word.
    save_report(rig.lcd, file);
  });
  const nlohmann::json run = first_run();
  EXPECT_EQ(run["passed"], true);
  EXPECT_EQ(run["snapshots"][0]["text"][0], "Hi!             ");
  EXPECT_EQ(run["coverage"]["points"]["DDRAM write"], 3);
}

TEST_F(saved_report, of_a_device_has_its_findings_and_leaves_it_as_it_was) {
  device lcd{boards::hd44780_16x2()};
  lcd.write(1ms, false, 0x01);
  lcd.write(1001us, true, 'A');
  const auto before = lcd.save();
  save_report(lcd, 1s, file);
  EXPECT_EQ(lcd.save(), before);
  const nlohmann::json run = first_run();
  EXPECT_EQ(run["violations"][0]["rule"], "write-while-busy");
  EXPECT_EQ(run["snapshots"][0]["time_ns"], 1'000'000'000);
  EXPECT_EQ(run["coverage"]["covered"], 1);
  EXPECT_THROW(save_report(lcd, -1s, file), std::invalid_argument);
  EXPECT_THROW(save_report(lcd, 1s, file / "inside"), std::runtime_error);
}

}  // namespace
}  // namespace lcdvp::testing
