// Compares the three levels of drive with the closed forms, and with each other.
#include <cmath>
#include <deque>
#include <random>

#include <lcdvp/files.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using word = std::uint16_t;

struct measured_display {
  explicit measured_display(const board& module, drive level = drive::pin)
      : lcd{sc_core::sc_gen_unique_name("lcd"), module, level},
        bus{sc_core::sc_gen_unique_name("bus"), lcd} {
    expect_violations(lcd);
  }

  void wait_frames(double count) { sc_core::wait(to_sc_time(lcd.pattern().frame_period) * count); }

  /// Every scanned crossing has the RMS of a lit or of an unlit dot, and no DC.
  void expect_closed_forms(int lines, double bias) {
    SCOPED_TRACE(::testing::Message{} << "1/" << lines << " duty, 1/" << bias << " bias");
    wait_frames(12);
    const rail_volts rails = lcd.pattern().rails;
    const double span = (rails.front() - rails.back()).value;
    const double idle = (lines - 1) / (bias * bias);
    const double rms[] = {span * std::sqrt((std::pow(1 - 2 / bias, 2) + idle) / lines),
                          span * std::sqrt((1 + idle) / lines)};
    const exposure seen = lcd.exposure();
    ASSERT_FALSE(seen.com_mean.empty());
    std::array<int, 2> count{};
    double worst_error = 0;
    double worst_dc = 0;
    for (int com = 0; com < seen.com_pins; ++com) {
      for (int seg = 0; seen.scanned[com] && seg < seen.seg_pins; ++seg) {
        const int lit = seen.dots[com][seg] ? 1 : 0;
        ++count[lit];
        worst_error = std::max(worst_error, std::abs(seen.rms(com, seg).value / rms[lit] - 1));
        worst_dc = std::max(worst_dc, std::abs(seen.dc(com, seg).value));
      }
    }
    EXPECT_GT(std::min(count[0], count[1]), 0);
    EXPECT_LT(worst_error, 0.005);
    EXPECT_LT(worst_dc, 1e-4);
  }

  display<> lcd;
  bus_driver<> bus;
};

/// Makes one display for each bias, with a ladder that gives that bias.
std::deque<measured_display> with_ladders(board module, const std::vector<double>& biases) {
  std::deque<measured_display> rigs;
  for (const double bias : biases) {
    module.ladder.bias = bias;
    rigs.emplace_back(module);
  }
  return rigs;
}

TEST(closed_forms, hold_for_the_hd44780) {
  auto rigs = with_ladders(boards::hd44780_16x2(), {4, 5});
  simulate([&] {
    for (measured_display& rig : rigs) {
      rig.bus.print("RMS and DC");
      for (const auto& [mode, lines] : {std::pair<word, int>{0x30, 8}, {0x34, 11}, {0x38, 16}}) {
        rig.bus.cmd({mode, mode, mode, 0x0C});
        rig.expect_closed_forms(lines, rig.lcd.board().ladder.bias);
      }
    }
  });
}

TEST(closed_forms, hold_for_the_hd66712) {
  auto rigs = with_ladders(boards::hd66712_24x2(), {4, 5, 6.7});
  simulate([&] {
    for (measured_display& rig : rigs) {
      rig.bus.print("RMS");
      rig.bus.cmd({0x0C, 0x30});
      rig.expect_closed_forms(17, rig.lcd.board().ladder.bias);
      rig.bus.cmd({0x38});
      rig.expect_closed_forms(33, rig.lcd.board().ladder.bias);
    }
  });
}

void expect_kanji_duties(const board& module) {
  auto rigs = with_ladders(module, {4.7, 6.2, 7.3, 8.3});
  simulate([&] {
    for (measured_display& rig : rigs) {
      rig.bus.reg(4, {0x13});
      rig.bus.reg(1, {0x71});
      rig.bus.cmd({9});
      rig.bus.print("電圧");
      rig.bus.reg(3, {0x02});
      for (int duty = 0; duty < 4; ++duty) {
        rig.bus.reg(1, {word(0x70 | duty << 2)});
        rig.expect_closed_forms(14 + 13 * duty, rig.lcd.board().ladder.bias);
      }
    }
  });
}

TEST(closed_forms, hold_for_the_hd66730) { expect_kanji_duties(boards::hd66730_10x4()); }
TEST(closed_forms, hold_for_the_hd66731) { expect_kanji_duties(boards::hd66731_10x4()); }

// With 480 dots at 475 kHz (Table 24), a raster line takes 32 ms.
TEST(closed_forms, the_slow_scan_of_standby_is_not_taken_for_a_stop) {
  board module = boards::hd66731_10x4();
  module.fosc = 475_kHz;
  measured_display rigs[] = {measured_display{module, drive::line}, measured_display{module}};
  simulate([&] {
    for (measured_display& rig : rigs) {
      rig.bus.reg(4, {0x20});
      rig.bus.reg(1, {0x70});
      rig.bus.reg(3, {0x04});
      rig.wait_frames(5);
      const rail_volts rails = rig.lcd.pattern().rails;
      const double step = (rails[0] - rails[1]).value;
      EXPECT_NEAR(rig.lcd.exposure().frame_rate.value, 475e3 / 32 / 6720, 1e-6);
      EXPECT_NEAR(rig.lcd.exposure().rms(1, 0).value, step * std::sqrt((6.3 * 6.3 + 13) / 14),
                  1e-3);
    }
  });
}

TEST(closed_forms, hold_for_the_hd66704) {
  measured_display rig{boards::hd66704_16x2()};
  simulate([&] {
    rig.bus.cmd({0x0C, 0x23, 0x80, 0xC0});
    rig.bus.data(words(64, 0x50));
    rig.bus.cmd({0x34});
    for (const auto& [nl, lines] : {std::pair{0, 2}, {1, 3}, {2, 4}, {4, 11}, {5, 18}, {6, 18}}) {
      for (int bs = 0; bs < 4; ++bs) {
        rig.bus.cmd({word(0x38 | nl), 0x14, word(0x18 | bs)});
        rig.expect_closed_forms(lines, 5 - bs);
      }
    }
  });
}

TEST(closed_forms, hold_for_the_hd66726) {
  measured_display rig{boards::hd66726_16x5()};
  simulate([&] {
    rig.bus.cmd({0x16, 0x0C, 0xB0, 0xC0});
    for (int icon = 0; icon < 96; ++icon) rig.bus.data({word(icon % 2)});
    rig.bus.cmd({0x34});
    for (int nl = 0; nl < 6; ++nl) {
      int bs = 0;
      for (const double bias : {8.0, 7.0, 6.0, 5.5, 5.0, 4.5, 4.0, 2.0}) {
        rig.bus.cmd({word(0x38 | nl), word(0x18 | bs++)});
        rig.expect_closed_forms(2 + 8 * nl, bias);
      }
    }
  });
}

void show_stripes(measured_display& rig) {
  rig.bus.reg(3, {0x0204});
  rig.bus.reg(0x12, words(2048, 0xF0C3));
  rig.bus.reg(7, {1});
}

TEST(closed_forms, hold_for_the_hd66751s) {
  measured_display rig{boards::hd66751_128x128()};
  simulate([&] {
    show_stripes(rig);
    for (word nl = 0; nl < 16; ++nl) {
      for (int bs = 0; bs < 8; ++bs) {
        rig.bus.reg(1, {nl});
        rig.bus.reg(3, {word(0x0204 | bs << 10)});
        rig.expect_closed_forms(8 + 8 * nl, 11 - bs);
      }
    }
  });
}

TEST(closed_forms, a_c_pattern_has_dc_only_if_it_never_alternates_a_row) {
  measured_display rig{boards::hd66751_128x128(), drive::line};
  simulate([&] {
    show_stripes(rig);
    rig.bus.reg(1, {15});
    rig.bus.reg(2,
                {0x40 | 10});  // The polarity changes every 11 rows, and repeats after 11 frames.
    rig.wait_frames(48);
    // 11 frames cannot select a row equally often with each polarity.
    EXPECT_GT(rig.lcd.snapshot().vdc.value, 0.001);
    rig.bus.reg(2, {0x60 | 10});  // With EOR, the polarity repeats after 22 frames.
    rig.wait_frames(48);
    rig.expect_closed_forms(128, 11);
    rig.bus.reg(2, {0x40 | 15});
    rig.wait_frames(12);
    EXPECT_GT(rig.lcd.snapshot().vdc.value, 0.05);
  });
}

/// The random program is legal, and leaves the display on with nothing blinking.
void run_random_program(bus_driver<>& bus, const board& module, unsigned seed) {
  const std::string& chip = module.chip;
  std::mt19937 random{seed};
  const auto pick = [&](unsigned count) { return word(random() % count); };
  const auto noise = [&](std::size_t count, unsigned first, unsigned span) {
    words values(count);
    for (word& value : values) value = first + pick(span);
    return values;
  };
  if (chip == "hd44780") {
    const word mode = std::array<word, 3>{0x38, 0x34, 0x30}[seed % 3];
    bus.cmd({mode, mode, mode, 0x40});
    bus.data(noise(64, 0, 32));
    bus.cmd({0x01});
    bus.data(noise(80, 0, 0x100));
    bus.cmd({word(0x0C | pick(2) << 1), word(0x18 | pick(2) << 2)});
  } else if (chip == "hd66712") {
    bus.cmd({0x3C, word(0x08 | pick(2)), 0x40});
    bus.data(noise(16, 0, 32));
    bus.cmd({word(0x10 | pick(16)), word(0x80 | pick(48)), 0x38, 0x01});
    bus.data(noise(80, 0x20, 0xE0));
    bus.cmd({word(0x0C | pick(2) << 1), word(0x18 | pick(2) << 2)});
  } else if (chip == "hd66704") {
    bus.cmd({0x14, 0x18, 0x12, 0x1A, 0x0C, 0x23, word(0x04 | pick(4)), 0x3D, 0x01});
    bus.data(noise(32, 0x20, 0x5E));
    bus.cmd({word(0x40 | pick(2)), word(0x28 | pick(2) << 1), 0x34});
  } else if (chip == "hd66726") {
    bus.cmd({0x3D, 0x16, 0x19, 0x12, 0x18, 0x0C, word(0x04 | pick(4)), 0x01});
    bus.data(noise(80, 0x20, 0x5E));
    bus.cmd({0xB0, 0xC0});
    for (int icon = 0; icon < 96; ++icon) bus.data({icon % 3 == 0 ? word(4 + pick(12)) : pick(2)});
    bus.cmd({word(0x22 | pick(2) << 2), word(0x50 | pick(8)), word(0x34 | pick(2) << 1)});
  } else if (chip == "hd66751s") {
    bus.reg(1, {word(pick(4) << 8 | 0x0F)});
    bus.reg(2, {word(pick(2) * 0x6A)});
    bus.reg(3, {0x0204});
    bus.reg(4, {0x20});
    bus.reg(0x12, noise(2048, 0, 0x10000));
    bus.reg(0x0A, {pick(128)});
    bus.reg(7, {word(pick(4) << 1 | 1)});
  } else {
    const word ext = module.chip == "hd66731" || module.common_driver ? 0x30 : 0;
    bus.reg(4, {word(seed % 3 << 4 | 3)});
    bus.reg(0, {0x06});
    bus.reg(8, {0});
    bus.reg(9, noise(208, 0, 0x80));
    bus.reg(0, {0x07});
    bus.reg(8, {0});
    bus.reg(9, noise(16, 0, 0x40));
    bus.reg(1, {word(ext != 0 ? 0x4D | ext : 0x45)});
    for (int cell = 0; cell < 40; ++cell) {
      const words user{pick(8), 0};
      const words kanji{word(0x21 + pick(94)), word((2 + pick(13)) | pick(2) << 5)};
      bus.reg(9, std::array{user, kanji, noise(2, 0xA0, 0x5F)}[pick(3)]);
    }
    bus.reg(2, {word(pick(2) << 2)});
    bus.reg(5, {word(pick(4) << 5 | pick(13))});
    bus.reg(6, {pick(64)});
    bus.reg(7, {pick(49)});
    bus.reg(3, {0x03});
  }
}

std::vector<double> mean_colours(measured_display& rig, int frames) {
  std::vector<double> sums;
  for (int frame = 0; frame < frames; ++frame) {
    const picture image = rig.lcd.picture(1);
    sums.resize(image.pixels.size());
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += 1.0 * image.pixels[i].green / frames;
    rig.wait_frames(1);
  }
  return sums;
}

class levels : public ::testing::TestWithParam<const char*> {};

TEST_P(levels, agree_on_random_programs) {
  const board module = load_board(GetParam());
  measured_display rigs[] = {measured_display{module, drive::frame},
                             measured_display{module, drive::line}, measured_display{module}};
  simulate([&] {
    for (unsigned seed = 1; seed <= 3; ++seed) {
      std::array<dot_matrix, 3> dots;
      std::array<std::vector<double>, 3> colours;
      sc_core::sc_event_and_list all_done;
      for (std::size_t level = 0; level < 3; ++level) {
        all_done &= sc_core::sc_spawn([&, level] {
                      measured_display& rig = rigs[level];
                      run_random_program(rig.bus, module, seed);
                      sc_core::wait(ms(800));
                      dots[level] = rig.lcd.exposure().dots;
                      colours[level] = mean_colours(rig, int(rig.lcd.pattern().frames.size()));
                    }).terminated_event();
      }
      sc_core::wait(all_done);
      const auto [darkest, lightest] = std::minmax_element(colours[0].begin(), colours[0].end());
      EXPECT_GT(*lightest - *darkest, 50) << "seed " << seed;
      for (std::size_t level = 1; level < 3; ++level) {
        EXPECT_TRUE(dots[level] == dots[0]) << "seed " << seed << ", level " << level;
        EXPECT_THAT(colours[level], ::testing::Pointwise(::testing::DoubleNear(2), colours[0]));
      }
    }
    for (const violation& broken : rigs[0].lcd.violations()) {
      EXPECT_NE(broken.level, severity::error) << to_string(broken);
    }
  });
}

INSTANTIATE_TEST_SUITE_P(boards, levels,
                         ::testing::Values("hd66712-24x2", "hd66712-20x4", "hd66704-16x2",
                                           "hd66726-16x5", "hd66730-6x2", "hd66730-10x4",
                                           "hd66731-10x4", "hd66751-128x128", "hd44780-16x1",
                                           "hd44780-20x4"));

}  // namespace
}  // namespace lcdvp::testing
