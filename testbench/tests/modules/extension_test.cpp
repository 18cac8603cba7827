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
  reg(1, {0x7D});  // Sets the booster, both extensions and 1/53 duty, and clears.
  cpu.sync(ms(2));
  reg(2, {0});
  reg(4, {0x13});  // The display has 4 lines of 10 characters.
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

TEST(extension, a_chain_longer_than_the_line_holds_the_lines_before) {
  board module = boards::hd66730_10x4();
  module.segment_drivers = 5;
  display<> pulled{"pulled", module};
  display<> shifted{"shifted", module, drive::line};
  bus_driver<> buses[] = {{"a", pulled}, {"b", shifted}};
  simulate([&] {
    for (auto& bus : buses) {
      bus.reg(4, {0x03});  // A line has 72 dots.
      bus.reg(1, {0x7D});
      bus.reg(8, {0x0A});
      bus.reg(9, {0x00, 0x24});  // The sixth character is an inverted blank.
      bus.reg(3, {0x02});
    }
    sc_core::wait(ms(40));
    const dot_matrix dots = pulled.exposure().dots;
    for (int com = 0; com < 20; ++com) {
      for (int lines = 0; lines < 3; ++lines) {
        EXPECT_EQ(dots[com][71 + 72 * lines], com > lines && com <= 13 + lines) << com;
      }
    }
    EXPECT_TRUE(shifted.exposure().dots == dots);
  });
}

struct watched_chip {
  explicit watched_chip(const board& module) : lcd{"lcd", module}, bus{"bus", lcd} {
    lcd.cl1(pins.cl1), lcd.cl2(pins.cl2), lcd.d(pins.d), lcd.m(pins.m), lcd.comd(comd);
  }

  wires pins;
  sc_core::sc_signal<bool> comd;
  display<> lcd;
  bus_driver<> bus;
};

TEST(extension, during_reset_the_clocks_run_and_comd_stays_low) {
  watched_chip on{boards::hd66730_10x4()};
  sc_core::sc_signal<bool> reset_n{"reset_n", true};
  on.lcd.reset_n(reset_n);
  simulate([&] {
    const auto rises = [](sc_core::sc_signal<bool>& wire) {
      sc_core::wait(ms(20), wire.posedge_event());
      return wire.posedge();
    };
    sc_core::wait(us(10));
    reset_n = false;
    for (auto* wire : {&on.pins.cl1, &on.pins.cl2, &on.pins.m}) EXPECT_TRUE(rises(*wire));
    EXPECT_FALSE(rises(on.comd));
    EXPECT_FALSE(rises(on.pins.d));
    reset_n = true;
    EXPECT_TRUE(rises(on.comd));
  });
}

// The limits are the Segment Extension Signal Timing Characteristics. The clock is the fastest.
TEST(extension, the_hd66730s_signals_keep_their_ac_limits) {
  board module = boards::hd66730_10x4();
  module.fosc = 550_kHz;
  watched_chip on{module};
  simulate([&] {
    on.bus.reg(4, {0x13});
    on.bus.reg(1, {0x7D});
    on.bus.cmd({9});
    on.bus.print("東京都小平市本町一丁");
    on.bus.reg(3, {0x02});
    auto& [cl1, cl2, d, m] = on.pins;
    std::map<std::string, double> last, shortest;
    int pulses = 0;
    while (pulses < 3) {
      sc_core::wait(cl1.default_event() | cl2.default_event() | d.default_event() |
                    on.comd.default_event());
      const double now = sc_core::sc_time_stamp().to_seconds() * 1e9;
      const auto measure = [&](bool due, const char* symbol, const char* since) {
        if (!due || last.count(since) == 0) return;
        double& least = shortest.try_emplace(symbol, 1e9).first->second;
        least = std::min(least, now - last[since]);
      };
      if (cl2.negedge()) measure(true, "tCWH", "CL2 rise"), last["CL2 fall"] = now;
      if (cl2.posedge()) measure(true, "tCWL", "CL2 fall"), last["CL2 rise"] = now;
      if (cl1.posedge()) last["CL1 rise"] = now;
      if (d.event()) last["SEGD"] = now;
      if (on.comd.event()) last["COMD"] = now;
      measure(cl1.negedge(), "tCWH", "CL1 rise");
      measure(cl1.negedge(), "tCSU", "CL2 fall");
      measure(cl1.negedge(), "tDSU", "COMD");
      measure(cl2.negedge(), "tSU", "SEGD");
      measure(d.event(), "tDH", "CL2 fall");
      EXPECT_TRUE(!m.event() || cl1.negedge()) << "tDM";
      pulses += on.comd.posedge() ? 1 : 0;
    }
    const std::map<std::string, double> limits{{"tCWH", 800}, {"tCWL", 800}, {"tCSU", 500},
                                               {"tSU", 300},  {"tDH", 300},  {"tDSU", 300}};
    for (const auto& [symbol, limit] : limits) EXPECT_GE(shortest[symbol], limit) << symbol;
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
