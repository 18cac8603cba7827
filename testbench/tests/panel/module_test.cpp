#include <gmock/gmock.h>

#include <lcdvp/board.hpp>
#include <lcdvp/panel.hpp>
#include <lcdvp/sockets.hpp>

#include "testbench/tests/panel/patterns.hpp"

namespace lcdvp::test {
namespace {

struct steady_driver : frame_drive_if {
  drive_pattern drive = mixed_pattern(34, 60, 33, ladder(7, 6.7));

  drive_pattern pattern() override { return drive; }
};

struct panel_module : testing::Test {
  steady_driver driver;
  sc_core::sc_signal<drive_levels> com{"com"};
  sc_core::sc_signal<drive_levels> seg{"seg"};
  sc_core::sc_vector<sc_core::sc_signal<double>> rails{"rails", rail_count};
  panel lcd{"lcd", boards::hd66712_16x2().glass};

  void bind_signals() {
    lcd.com(com);
    lcd.seg(seg);
    lcd.rails.bind(rails);
  }

  static void settle() {
    while (sc_core::sc_pending_activity_at_current_time()) sc_core::sc_start(sc_core::SC_ZERO_TIME);
  }

  static void expect_refusal(const char* cause) {
    sc_core::sc_report_handler::set_actions("/lcdvp/panel-binding", sc_core::SC_THROW);
    EXPECT_THAT([] { sc_core::sc_start(sc_core::SC_ZERO_TIME); },
                testing::ThrowsMessage<sc_core::sc_report>(testing::HasSubstr(cause)));
  }
};

TEST_F(panel_module, pulls_frames_and_has_no_process) {
  lcd.frame(driver);
  sc_core::sc_start(1, sc_core::SC_MS);
  for (const auto* child : lcd.get_child_objects()) {
    EXPECT_THAT(child->kind(), testing::Not(testing::HasSubstr("process")));
  }
  EXPECT_NEAR(lcd.exposure().rms(0, 0).value, rms_on(7, 6.7, 33), 1e-4);
  driver.drive.rails = ladder(5, 6.7);
  EXPECT_NEAR(lcd.exposure().rms(0, 0).value, rms_on(5, 6.7, 33), 1e-4);
  EXPECT_EQ(lcd.picture(2).width, 2 * lcd.glass().width);
}

TEST_F(panel_module, measures_signals_that_change_in_different_delta_cycles) {
  bind_signals();
  sc_core::sc_start(1, sc_core::SC_MS);
  EXPECT_EQ(lcd.exposure().com_pins, 0);
  EXPECT_EQ(lcd.picture(1).height, lcd.glass().height);

  for (int i = 0; i < rail_count; ++i) rails[i] = driver.drive.rails[i].value;
  for (int count = 0; count < 70; ++count) {
    com = line_of(driver.drive, 0).com;  // A glitch, which must not end the frame.
    settle();
    seg = line_of(driver.drive, count).seg;
    settle();
    com = line_of(driver.drive, count).com;
    sc_core::sc_start(to_sc_time(line_time));
  }
  const exposure seen = lcd.exposure();
  EXPECT_EQ(seen.dots, driver.drive.frames[0]);
  EXPECT_NEAR(seen.frame_rate.value, 2500.0 / 33, 1e-9);
  EXPECT_NEAR(seen.rms(0, 0).value, rms_on(7, 6.7, 33), 1e-4);
  EXPECT_NEAR(seen.rms(0, 1).value, rms_off(7, 6.7, 33), 1e-4);

  for (auto& rail : rails) rail = 0;
  sc_core::sc_start(1, sc_core::SC_SEC);
  EXPECT_EQ(lcd.exposure().rms(0, 0).value, 0) << "time passes without events too";
}

TEST_F(panel_module, refuses_no_drive) { expect_refusal("lcd: nothing drives it"); }

TEST_F(panel_module, refuses_half_a_drive) {
  lcd.com(com);
  expect_refusal("com is bound, but seg is not");
}

TEST_F(panel_module, refuses_both_drives) {
  lcd.frame(driver);
  bind_signals();
  expect_refusal("frame is bound as well as com or seg");
}

}  // namespace
}  // namespace lcdvp::test
