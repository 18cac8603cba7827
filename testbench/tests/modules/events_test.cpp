// A display's two events against the manual.
#include "testbench/tests/modules/display_rig.hpp"
#include "testbench/tests/support/two_chip_board.hpp"

namespace lcdvp::testing {
namespace {

using sc_core::sc_time;
using sc_core::sc_time_stamp;
using ::testing::IsEmpty;
using ::testing::SizeIs;

/// A watcher asks for an event in its constructor, and notes when it comes.
struct watcher : sc_core::sc_module {
  SC_HAS_PROCESS(watcher);
  watcher(const sc_core::sc_module_name& module_name, const sc_core::sc_event& event)
      : sc_module{module_name} {
    SC_METHOD(note);
    sensitive << event;
    dont_initialize();
  }
  void note() { times.push_back(sc_time_stamp()); }

  std::vector<sc_time> times;
};

int processes_in(const std::vector<sc_core::sc_object*>& objects) {
  int count = 0;
  for (sc_core::sc_object* object : objects) {
    count += sc_core::sc_process_handle{object}.valid() ? 1 : 0;
    count += processes_in(object->get_child_objects());
  }
  return count;
}

/// Waits for an event, and says whether it came within the limit.
bool comes(const sc_core::sc_event& event, const sc_time& limit) {
  const sc_time end = sc_time_stamp() + limit;
  sc_core::wait(limit, event);
  return sc_time_stamp() < end;
}

struct changed_event : ::testing::Test, display_rig {
  watcher seen{"seen", lcd.changed_event()};

  void start(const sc_time& rest = ms(100)) {
    show("Hi");
    wait(rest);
    seen.times.clear();
  }
  /// Expects one event within a frame from now, and none after it.
  void expect_one() {
    const sc_time changed = sc_time_stamp() + cpu.delay;
    cpu.sync(ms(200));
    ASSERT_THAT(seen.times, SizeIs(1));
    EXPECT_GE(seen.times[0] + us(40), changed);
    EXPECT_LE(seen.times[0], changed + two_line_frame());
    seen.times.clear();
  }
  void expect_none() {
    cpu.sync(ms(3000));
    EXPECT_THAT(seen.times, IsEmpty());
  }
};

TEST_F(changed_event, follows_a_write_whether_or_not_the_glass_has_been_still) {
  simulate([&] {
    start();
    for (const double rest : {0.0, 3.0, 7.0, 5000.0}) {
      wait(ms(rest));
      cpu.put("x");
      expect_one();
    }
  });
}

TEST_F(changed_event, follows_the_cursor_only_while_it_shows) {
  simulate([&] {
    start();
    cpu.paced(0, {0x14});
    expect_none();
    cpu.paced(0, {0x0E});
    expect_one();
    cpu.paced(0, {0x14});
    expect_one();
    cpu.paced(0, {0xC0});
    expect_one();
    cpu.read(4);
    expect_one();
  });
}

TEST_F(changed_event, comes_at_each_blink) {
  simulate([&] {
    start();
    cpu.paced(0, {0x0D});
    cpu.sync(ms(100));
    seen.times.clear();
    wait(ms(20 * 370));
    EXPECT_NEAR(static_cast<double>(seen.times.size()), 20, 1);
    for (std::size_t blink = 1; blink < seen.times.size(); ++blink) {
      EXPECT_NEAR((seen.times[blink] - seen.times[blink - 1]).to_seconds(), 0.370,
                  two_line_frame().to_seconds());
    }
  });
}

TEST_F(changed_event, follows_the_contrast_and_the_temperature) {
  simulate([&] {
    start(ms(5000));
    lcd.set_temperature(30);
    expect_one();
    lcd.set_contrast(ohms{11000});
    EXPECT_TRUE(comes(lcd.changed_event(), two_line_frame()));
    wait(ms(100));  // The booster settles under its new load.
    seen.times.clear();
    expect_none();
  });
}

TEST_F(changed_event, ignores_a_contrast_and_a_temperature_that_stay_the_same) {
  simulate([&] {
    start();
    lcd.set_contrast(lcd.board().ladder.contrast);
    lcd.set_temperature(lcd.board().glass.temperature);
    expect_none();
  });
}

TEST_F(changed_event, follows_display_off_and_ignores_writes_until_display_on) {
  simulate([&] {
    start();
    cpu.paced(0, {0x08});
    expect_one();
    cpu.put("hidden");
    expect_none();
    cpu.paced(0, {0x0C});
    expect_one();
  });
}

TEST_F(changed_event, ignores_writes_that_change_no_dot) {
  simulate([&] {
    start();
    cpu.paced(0, {0x0C, 0x80});
    cpu.put("Hi ");
    cpu.read(0);
    expect_none();
  });
}

TEST_F(changed_event, ignores_text_beyond_the_glass) {
  simulate([&] {
    start();
    cpu.paced(0, {0x80 + 16});
    cpu.put("only 24 columns are left");
    expect_none();
  });
}

TEST_F(changed_event, follows_a_debug_write_and_a_load) {
  simulate([&] {
    start(ms(5000));
    const bytes saved = lcd.save();
    transaction poke{tlm::TLM_WRITE_COMMAND, 0x1000, {'X'}};
    cpu.socket->transport_dbg(poke.payload);
    expect_one();
    lcd.load(saved);
    expect_one();
    lcd.load(saved);
    expect_none();
  });
}

TEST_F(changed_event, waits_for_the_kernel_when_an_initiator_runs_ahead) {
  simulate([&] {
    start();
    const sc_time first = sc_time_stamp() + ms(100);
    const sc_time second = sc_time_stamp() + ms(3000);
    for (const double ahead : {100.0, 3000.0}) {
      cpu.delay = ms(ahead);
      cpu.put("x");
    }
    cpu.sync(ms(100));
    ASSERT_THAT(seen.times, SizeIs(2));
    EXPECT_GE(seen.times[0], first);
    EXPECT_LE(seen.times[0], first + two_line_frame());
    EXPECT_GE(seen.times[1], second);
    EXPECT_LE(seen.times[1], second + two_line_frame());
  });
}

TEST_F(changed_event, lets_the_kernel_run_out_of_events_once_all_is_still) {
  simulate([&] { show("Hi"); });
  sc_core::sc_start(132 * two_line_frame());
  EXPECT_FALSE(sc_core::sc_pending_activity());
  EXPECT_THAT(seen.times, ::testing::Not(IsEmpty()));
}

TEST(events, a_change_on_the_second_chip_is_a_change) {
  display_rig rig{test::two_chip_board()};
  simulate([&] {
    rig.cpu.paced(16, {0x38, 0x0C});
    rig.cpu.sync(ms(100));
    EXPECT_FALSE(comes(rig.lcd.changed_event(), ms(100)));
    rig.cpu.write(12, {'x'});
    EXPECT_TRUE(comes(rig.lcd.changed_event(), two_line_frame()));
  });
}

TEST(events, steady_greys_are_no_change) {
  display<> lcd{"lcd", boards::hd66751_128x128()};
  bus_driver<> cpu{"cpu", lcd};
  watcher seen{"seen", lcd.changed_event()};
  expect_violations(lcd);
  simulate([&] {
    cpu.reg(0x00, {0x0001});
    wait(ms(20));
    cpu.reg(0x01, {0x000F});
    cpu.reg(0x03, {0x0204});
    cpu.reg(0x04, {0x0020});
    cpu.reg(0x11, {0x0000});
    cpu.reg(0x12, words(2048, 0xE4E4));  // Each word has all four greys.
    cpu.reg(0x07, {0x0001});
    wait(ms(500));
    const dot_matrix one_frame = lcd.exposure().dots;
    bool flickers = false;
    seen.times.clear();
    for (int look = 0; look < 50; ++look) {
      wait(ms(15));
      flickers = flickers || lcd.exposure().dots != one_frame;
    }
    EXPECT_TRUE(flickers);
    EXPECT_THAT(seen.times, IsEmpty());

    cpu.reg(0x12, {0xE4E8});  // One dot goes from one grey to the other.
    wait(ms(100));
    EXPECT_THAT(seen.times, SizeIs(1));
  });
}

TEST(events, may_be_asked_for_in_mid_run) {
  display_rig rig;
  simulate([&] {
    rig.show("Hi");
    wait(ms(105));
    EXPECT_FALSE(comes(rig.lcd.changed_event(), ms(50)));
    rig.cpu.write(4, {'!'});
    EXPECT_TRUE(comes(rig.lcd.changed_event(), two_line_frame()));
    EXPECT_TRUE(comes(rig.lcd.frame_event(), two_line_frame() + us(1)));
    const sc_time next = sc_time_stamp() + two_line_frame();
    wait(rig.lcd.frame_event());
    EXPECT_NEAR(sc_time_stamp().to_seconds(), next.to_seconds(), 1e-9);
  });
}

TEST(events, outlive_the_process_that_first_asked_for_them) {
  display_rig rig;
  simulate([&] {
    rig.show("Hi");
    sc_core::sc_spawn([&] { wait(ms(1), rig.lcd.changed_event()); });
    wait(ms(50));
    rig.cpu.write(4, {'!'});
    EXPECT_TRUE(comes(rig.lcd.changed_event(), two_line_frame()));
  });
}

TEST(events, cost_no_process_and_no_event_until_asked_for) {
  display_rig rig;
  const auto processes = [] { return processes_in(sc_core::sc_get_top_level_objects()); };
  sc_core::sc_start(us(1));
  rig.cpu.paced(0, {0x38, 0x0F});
  rig.cpu.put("Hi");
  rig.lcd.set_contrast(ohms{11000});
  rig.lcd.set_temperature(30);
  EXPECT_FALSE(sc_core::sc_pending_activity());
  EXPECT_EQ(processes(), 0);

  rig.lcd.changed_event();
  rig.lcd.frame_event();
  sc_core::sc_start(ms(1));
  EXPECT_TRUE(sc_core::sc_pending_activity());
  EXPECT_EQ(processes(), 1);
}

TEST(frame_event, comes_at_the_frame_rate_of_each_duty) {
  display_rig rig;
  expect_violations(rig.lcd);
  watcher frames{"frames", rig.lcd.frame_event()};
  const auto rate = [&](std::uint8_t function_set) {
    rig.cpu.paced(0, {function_set});
    rig.cpu.sync(ms(50));
    frames.times.clear();
    wait(ms(10000));
    return static_cast<double>(frames.times.size()) / 10;
  };
  simulate([&] {
    EXPECT_NEAR(rate(0x30), 270e3 / (17 * 200), 0.1);
    EXPECT_NEAR(rate(0x38), 270e3 / (33 * 100), 0.1);
  });
}

TEST(frame_event, keeps_its_beat_under_an_initiator_that_runs_ahead) {
  display_rig rig;
  watcher frames{"frames", rig.lcd.frame_event()};
  simulate([&] {
    rig.show("");
    wait(ms(50));
    frames.times.clear();
    for (int letter = 0; letter < 10; ++letter) {
      rig.cpu.put("x");
      rig.cpu.delay += 10 * two_line_frame() - us(40);
    }
    rig.cpu.sync();
    EXPECT_THAT(frames.times, SizeIs(100));
  });
}

TEST(frame_event, stops_without_power) {
  display_rig rig;
  expect_violations(rig.lcd);
  sc_core::sc_signal<double> vcc{"vcc", 5};
  rig.lcd.vcc(vcc);
  watcher frames{"frames", rig.lcd.frame_event()};
  simulate([&] {
    wait(ms(50));
    vcc = 0;
    frames.times.clear();
    wait(ms(100));
    EXPECT_THAT(frames.times, IsEmpty());
    EXPECT_FALSE(sc_core::sc_pending_activity());
    vcc = 5;
    EXPECT_TRUE(comes(rig.lcd.frame_event(), ms(50)));
  });
}

}  // namespace
}  // namespace lcdvp::testing
