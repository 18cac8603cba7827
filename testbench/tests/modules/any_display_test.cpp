// Looks at a display through its public base, and turns its contrast.
#include <sstream>

#include "testbench/tests/modules/display_rig.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

int brightness(const picture& image) {
  int sum = 0;
  for (const colour& pixel : image.pixels) sum += pixel.green;
  return sum;
}

TEST(any_display, a_const_reference_shows_a_display_of_any_width) {
  display<64> wide{"wide", boards::hd66712_16x2()};
  initiator<64> cpu{"cpu"};
  cpu.socket.bind(wide.parallel);
  expect_violations(wide);
  const any_display& lcd = wide;
  simulate([&] {
    cpu.paced(0, {0x38, 0x0C});
    cpu.sync(ms(500));
    const picture blank = lcd.picture(4);
    cpu.put("H");
    cpu.write(4, {'i'});
    cpu.write(4, {'!'});
    cpu.sync(ms(500));
    EXPECT_THAT(trimmed(lcd.text()), ElementsAre("Hi", ""));
    EXPECT_LT(brightness(lcd.picture(4)), brightness(blank));
    EXPECT_NEAR(lcd.picture(8).width, 2 * blank.width, 1);
    ASSERT_EQ(lcd.violations().size(), 1U);
    EXPECT_EQ(lcd.violations()[0].rule, "write-while-busy");
    EXPECT_FALSE(lcd.passed());
    EXPECT_EQ(lcd.state().at("AC"), 2);
  });
}

TEST(any_display, dump_prints_the_registers_and_the_rams) {
  display_rig rig;
  simulate([&] { rig.show("Hi"); });
  std::ostringstream out;
  static_cast<const sc_core::sc_object&>(rig.lcd).dump(out);
  for (const char* part : {rig.lcd.name(), "HD66712", " BF=0", " AC=02", " D=1", " N=1", "DDRAM",
                           "48 69 20 20", "CGRAM", "SEGRAM"}) {
    EXPECT_THAT(out.str(), HasSubstr(part));
  }
}

TEST(any_display, its_board_names_the_bus_that_it_was_rewired_for) {
  display<> lcd{"lcd", boards::hd66712_16x2()};
  initiator<> spi{"spi"};
  spi.socket.bind(lcd.serial);
  const board& held = lcd.board();
  EXPECT_EQ(held.bus, bus_kind::m68_8);
  sc_core::sc_start(us(1));
  EXPECT_EQ(held.bus, bus_kind::serial);
  EXPECT_EQ(lcd.bus().kind, bus_kind::serial);
  EXPECT_NO_THROW(device{lcd.board()}.load(lcd.save()));
}

TEST(any_display, a_chip_with_a_contrast_register_has_no_potentiometer) {
  display<> lcd{"lcd", boards::hd66726_16x5()};
  EXPECT_THROW(lcd.set_contrast(ohms{1000}), std::logic_error);
}

struct contrast : ::testing::TestWithParam<drive> {};

INSTANTIATE_TEST_SUITE_P(at, contrast, ::testing::Values(drive::frame, drive::line),
                         [](const auto& run) {
                           return run.param == drive::frame ? "frame_level" : "line_level";
                         });

TEST_P(contrast, divides_the_supply_with_the_ladder) {
  board module = boards::hd66712_16x2();
  module.vlcd = volts{8};
  display_rig rig{module, GetParam()};
  expect_violations(rig.lcd);
  rig.lcd.set_contrast(ohms{5000});
  const auto expect_lit_dot = [&](double resistance) {
    constexpr double ladder = 6.7 * 4700;
    rig.cpu.sync(ms(100));
    EXPECT_NEAR(rig.lcd.exposure().rms(1, 0).value, lit_rms(8 * ladder / (ladder + resistance)),
                0.002);
    EXPECT_EQ(rig.lcd.board().ladder.contrast.value, resistance);
  };
  simulate([&] {
    rig.show("\xFF");
    expect_lit_dot(5000);
    for (const double resistance : {20000, 0}) {
      rig.lcd.set_contrast(ohms{resistance});
      expect_lit_dot(resistance);
    }
    EXPECT_THROW(rig.lcd.set_contrast(ohms{-1}), std::invalid_argument);
    expect_lit_dot(0);
  });
}

}  // namespace
}  // namespace lcdvp::testing
