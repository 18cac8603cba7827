// Uses the installed lcdvp::testbench and lcdvp::platform, as a user's test would.
#include <lcdvp/bus_driver.hpp>
#include <lcdvp/files.hpp>
#include <lcdvp/matchers.hpp>

using namespace lcdvp::testing;

TEST(installed, draws_a_board_and_saves_its_picture) {
  lcdvp::display<> lcd{"lcd", lcdvp::load_board("hd66712-16x2")};
  bus_driver<> bus{"bus", lcd};
  simulate([&] {
    bus.cmd({0x38, 0x0C});
    bus.print("Hello");
  });
  EXPECT_TRUE(shows_text({"Hello"}).Matches(lcd.snapshot()));
  lcdvp::save_png(lcd.picture(), "hello.png");
  EXPECT_TRUE(matches_png("hello.png").Matches(lcd.picture()));
}

int sc_main(int argc, char* argv[]) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
