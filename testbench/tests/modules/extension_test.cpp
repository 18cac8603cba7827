#include <lcdvp/extension_drivers.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

struct wires {
  sc_core::sc_signal<bool> cl1, cl2, d, m;

  void pulse(sc_core::sc_signal<bool>& clock, bool data) {
    d = data;
    for (const bool level : {true, false}) {
      clock = level;
      sc_core::wait(us(1));
    }
  }
};

TEST(extension, a_segment_driver_shifts_latches_and_alternates) {
  wires in;
  sc_core::sc_signal<bool> carried;
  sc_core::sc_signal<drive_levels> seg;
  segment_driver driver{"driver"};
  driver.cl1(in.cl1), driver.cl2(in.cl2), driver.d(in.d), driver.m(in.m);
  driver.d_out(carried), driver.seg(seg);
  simulate([&] {
    for (int pin = 39; pin >= 0; --pin) in.pulse(in.cl2, pin == 39 || pin == 2);
    EXPECT_FALSE(seg.read().active.any());
    EXPECT_TRUE(carried.read());
    in.pulse(in.cl1, false);
    EXPECT_EQ(seg.read().active.words[0], std::uint64_t{1} << 39 | 1 << 2);
    EXPECT_EQ(seg.read().rail(2), 5);
    EXPECT_EQ(seg.read().rail(3), 3);
    in.m = true;
    sc_core::wait(us(1));
    EXPECT_EQ(seg.read().rail(2), 0);
    EXPECT_EQ(seg.read().rail(3), 2);
  });
}

TEST(extension, a_common_driver_passes_its_pulse_along) {
  wires in;
  sc_core::sc_signal<drive_levels> com;
  common_driver driver{"driver", 3};
  driver.cl1(in.cl1), driver.d(in.d), driver.m(in.m), driver.com(com);
  simulate([&] {
    for (const unsigned selected : {1, 2, 4, 0}) {
      in.pulse(in.cl1, selected == 1);
      EXPECT_EQ(com.read().active.words[0], selected);
    }
  });
}

void show_kanji(initiator<>& cpu, display<>& lcd) {
  const auto reg = [&](std::uint8_t index, const bytes& values) {
    cpu.paced(0, {index});
    cpu.paced(4, values);
  };
  reg(0, {0x04});
  reg(1, {0x7D});  // booster, both extensions, 1/53 duty, clear
  cpu.sync(ms(2));
  reg(2, {0});
  reg(4, {0x13});  // 4 lines of 10
  for (const std::uint8_t line : {0x00, 0x20, 0x40, 0x60}) {
    const auto codes =
        lcd.encode(line % 0x40 == 0 ? "東京都小平市本町1-22" : "液晶表示ABC制御装置!");
    reg(8, {line});
    reg(9, {codes.begin(), codes.end()});
  }
  reg(3, {0x02});
}

TEST(extension, the_hd66730_shows_through_its_drivers_what_it_shows_at_frame_level) {
  initiator<> cpu[] = {initiator<>{"a"}, initiator<>{"b"}, initiator<>{"c"}};
  display<> pulled{"pulled", boards::hd66730_10x4()};
  display<> shifted{"shifted", boards::hd66730_10x4(), drive::line};
  display<> single{"single", boards::hd66731_10x4()};
  cpu[0].socket(pulled.parallel), cpu[1].socket(shifted.parallel), cpu[2].socket(single.parallel);
  simulate([&] {
    show_kanji(cpu[0], pulled);
    show_kanji(cpu[1], shifted);
    show_kanji(cpu[2], single);
    cpu[2].sync(ms(60));
    const dot_matrix dots = pulled.snapshot().exposure.dots;
    EXPECT_NE(dots.at(45).words[1], 0U) << "dots that only the extension drivers reach";
    EXPECT_EQ(shifted.snapshot().exposure.dots, dots);
    EXPECT_EQ(pulled.text().at(3), "液晶表示ABC制御装置!");
    EXPECT_EQ(pulled.text(), single.text());
  });
}

TEST(extension, the_hd66712_shows_through_its_driver_what_it_shows_at_frame_level) {
  initiator<> cpu[] = {initiator<>{"a"}, initiator<>{"b"}};
  display<> pulled{"pulled", boards::hd66712_20x4()};
  display<> shifted{"shifted", boards::hd66712_20x4(), drive::line};
  cpu[0].socket(pulled.parallel), cpu[1].socket(shifted.parallel);
  simulate([&] {
    for (auto& each : cpu) {
      each.paced(0, {0x34, 0x09, 0x30, 0x01});
      each.sync(ms(2));
      each.paced(0, {0x0C, 0xE0});
      each.put("twenty characters, M");
    }
    cpu[1].sync(ms(60));
    const dot_matrix dots = pulled.snapshot().exposure.dots;
    EXPECT_TRUE(dots.at(25)[99]) << "the last M's top right dot";
    EXPECT_EQ(shifted.snapshot().exposure.dots, dots);
    EXPECT_EQ(pulled.text().at(3), "twenty characters, M");
  });
}

TEST(extension, at_frame_level_the_extended_boards_make_no_events) {
  display<> kanji{"kanji", boards::hd66730_10x4()};
  display<> text{"text", boards::hd66712_20x4()};
  sc_core::sc_start(us(1));
  EXPECT_FALSE(sc_core::sc_pending_activity());
}

}  // namespace
}  // namespace lcdvp::testing
