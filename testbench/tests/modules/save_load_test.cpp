// Saves a display at awkward moments, and goes on with another.
#include "testbench/tests/modules/display_rig.hpp"

namespace lcdvp::testing {
namespace {

using sc_core::sc_signal;
using sc_core::sc_time_stamp;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

constexpr int busy_flag = 0x80;

/// Returns the state of a device that has shown "Hi" since long before its time of 10 s.
bytes saved_greeting() {
  device lcd{boards::hd66712_16x2()};
  picoseconds now{};
  for (const int instruction : {0x38, 0x0C}) lcd.write(now += 50us, false, instruction);
  for (const char letter : {'H', 'i'}) lcd.write(now += 50us, true, letter);
  lcd.text(10s);
  return lcd.save();
}

TEST(saved_display, goes_on_between_two_nibbles) {
  board module = boards::hd66712_16x2();
  module.bus = bus_kind::m68_4;
  display_rig first{module}, second{module};
  simulate([&] {
    first.cpu.paced(0, {0x2, 0x2, 0x8, 0x0, 0xC});
    first.cpu.paced(4, {0x4});
    first.cpu.sync();
    second.lcd.load(first.lcd.save());
    second.cpu.paced(4, {0x1, 0x4, 0x2});
  });
  EXPECT_THAT(trimmed(second.lcd.text()), ElementsAre("AB", ""));
  EXPECT_THAT(trimmed(first.lcd.text()), ElementsAre("", ""));
  EXPECT_THAT(fired(second.lcd), IsEmpty());
}

TEST(saved_display, goes_on_in_an_open_serial_frame) {
  display<> first{"first", boards::hd66712_16x2()}, second{"second", boards::hd66712_16x2()};
  initiator<> one{"one"}, two{"two"};
  one.socket.bind(first.serial);
  two.socket.bind(second.serial);
  simulate([&] {
    first.serial.select();
    one.write(0, {0xFA, 0x80});  // The start byte and the low half of 41 go out.
    one.sync();
    const bytes saved = first.save();
    wait(ms(7));
    second.load(saved);
    for (const std::uint8_t rest : {0x20, 0x40, 0x20}) two.write(0, {rest});
    second.serial.deselect(two.delay);
    EXPECT_THAT(two.debug_read(0x1000, 3), ElementsAre('A', 'B', ' '));
  });
  EXPECT_THAT(fired(second), IsEmpty());
}

TEST(saved_display, goes_on_in_an_open_addressed_frame) {
  display<> first{"first", boards::hd66726_16x5()}, second{"second", boards::hd66726_16x5()};
  initiator<> one{"one"}, two{"two"};
  one.socket.bind(first.addressed);
  two.socket.bind(second.addressed);
  simulate([&] {
    first.addressed.start();
    one.write(0x39, {'A'});
    one.sync();
    second.load(first.save());
    two.write(0x39, {'B'});
    EXPECT_EQ(two.delay, us(80));  // No second start byte was sent.
    second.addressed.stop(two.delay);
    EXPECT_THAT(two.debug_read(0x1000, 3), ElementsAre('A', 'B', ' '));
  });
  EXPECT_THAT(fired(second), IsEmpty());
}

TEST(saved_display, has_as_much_work_left_at_another_kernel_time) {
  display_rig rig;
  simulate([&] {
    rig.cpu.write(0, {0x01});  // A clear takes 1.52 ms.
    rig.cpu.sync(ms(1));
    const bytes saved = rig.lcd.save();
    for (const double later : {0.0, 2.0, 60000.0}) {
      wait(ms(later));
      rig.lcd.load(saved);
      EXPECT_NEAR(in_seconds(rig.lcd.ready_at()) - sc_time_stamp().to_seconds(), 520e-6, 10e-6);
      wait(us(510));
      EXPECT_EQ(rig.cpu.read(0)[0], busy_flag);
      rig.cpu.sync(us(20));
      EXPECT_EQ(rig.cpu.read(0)[0], 0);
      rig.cpu.sync();
    }
  });
  EXPECT_EQ(rig.lcd.late_accesses(), 0U);
  EXPECT_THAT(fired(rig.lcd), IsEmpty());
}

TEST(saved_display, keeps_the_lead_of_an_initiator_that_ran_ahead) {
  display_rig first, second;
  simulate([&] {
    first.show("H");
    first.cpu.delay = ms(5);
    first.cpu.put("i");
    const bytes saved = first.lcd.save();
    wait(ms(100));
    second.lcd.load(saved);
    EXPECT_NEAR(in_seconds(second.lcd.ready_at()) - sc_time_stamp().to_seconds(), 5.04e-3, 10e-6);
    second.cpu.delay = first.cpu.delay;
    second.cpu.put("!");
  });
  EXPECT_THAT(trimmed(second.lcd.text()), ElementsAre("Hi!", ""));
  EXPECT_EQ(second.lcd.late_accesses(), 0U);
}

TEST(saved_display, keeps_the_times_of_its_violations_and_does_not_report_them_again) {
  display_rig first, second;
  expect_violations(first.lcd);
  first.lcd.parallel.set_cycle_time(1us);
  simulate([&] {
    first.cpu.write(4, {'A', 'B'}, 1);
    first.cpu.sync();
    const bytes saved = first.lcd.save();
    wait(ms(100));
    second.lcd.load(saved);
  });
  ASSERT_THAT(fired(second.lcd), ElementsAre("write-while-busy"));
  EXPECT_EQ(second.lcd.violations()[0].time, 2us);
}

TEST(saved_display, brings_its_contrast_and_temperature) {
  display_rig first, second;
  first.lcd.set_contrast(ohms{11000});
  first.lcd.set_temperature(35);
  second.lcd.load(first.lcd.save());
  EXPECT_EQ(second.lcd.board().ladder.contrast.value, 11000);
  EXPECT_EQ(second.lcd.board().glass.temperature, 35);
}

TEST(saved_display, is_left_as_it_was_by_a_state_that_it_refuses) {
  display_rig rig;
  bytes damaged = saved_greeting();
  damaged[damaged.size() / 2] ^= 1;
  simulate([&] {
    rig.show("Mine");
    EXPECT_THAT([&] { rig.lcd.load(damaged); },
                ThrowsMessage<std::invalid_argument>(HasSubstr("checksum")));
    EXPECT_THAT([&] { rig.lcd.load(device{boards::hd66712_20x4()}.save()); },
                ThrowsMessage<std::invalid_argument>(HasSubstr("hd66712-20x4")));
    rig.cpu.put("!");
  });
  EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("Mine!", ""));
}

TEST(saved_display, goes_on_in_a_device_from_the_time_of_the_save) {
  display_rig rig;
  device lcd{boards::hd66712_16x2()};
  picoseconds saved_at{};
  simulate([&] {
    wait(ms(300));
    rig.show("H");
    rig.cpu.write(4, {'i'});
    rig.cpu.sync();
    saved_at = to_picoseconds(sc_time_stamp());
    lcd.load(rig.lcd.save());
  });
  EXPECT_EQ(lcd.read(saved_at + 30us, false) & busy_flag, busy_flag);
  lcd.write(saved_at + 40us, true, '!');
  EXPECT_THAT(trimmed(lcd.text(1s)), ElementsAre("Hi!", ""));
  EXPECT_TRUE(lcd.passed(1s, severity::warning));
  EXPECT_EQ(lcd.late_accesses(), 0U);
}

TEST(saved_display, loads_before_the_start_with_reset_and_vcc_bound) {
  display_rig rig;
  sc_signal<bool> reset_n{"reset_n", true};
  sc_signal<double> vcc{"vcc", 5};
  rig.lcd.reset_n(reset_n);
  rig.lcd.vcc(vcc);
  rig.lcd.load(saved_greeting());
  EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("Hi", ""));
  simulate([&] {
    rig.cpu.put("!");
    rig.cpu.sync(ms(100));
  });
  EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("Hi!", ""));
  EXPECT_EQ(rig.lcd.late_accesses(), 0U);
  EXPECT_THAT(fired(rig.lcd), IsEmpty());
}

TEST(saved_display, yields_to_the_signals_on_its_inputs) {
  display_rig rig;
  expect_violations(rig.lcd);
  sc_signal<bool> reset_n{"reset_n", true};
  sc_signal<double> vcc{"vcc", 4.6};
  rig.lcd.reset_n(reset_n);
  rig.lcd.vcc(vcc);
  sc_core::sc_vector<sc_signal<double>> rails{"rails", rail_count};
  rig.lcd.rails.bind(rails);
  simulate([&] {
    wait(ms(1));
    rig.lcd.load(saved_greeting());
    wait(ms(1));
    EXPECT_EQ(rails[0].read(), 4.6);
    EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("Hi", ""));

    reset_n = false;
    wait(ms(1));
    rig.lcd.load(saved_greeting());
    EXPECT_EQ(rig.lcd.ready_at(), never);
    const bytes in_reset = rig.lcd.save();
    wait(ms(20));
    reset_n = true;
    wait(ms(50));
    EXPECT_EQ(rig.lcd.state().at("D"), 0);
    rig.lcd.load(in_reset);
    EXPECT_NE(rig.lcd.ready_at(), never);

    vcc = 0;
    wait(ms(1));
    rig.lcd.load(saved_greeting());
    EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("", ""));
  });
}

TEST(saved_display, shows_the_loaded_dots_at_line_level) {
  display_rig early{boards::hd66712_16x2(), drive::line};
  display_rig late{boards::hd66712_16x2(), drive::line};
  device reference{boards::hd66712_16x2()};
  reference.load(saved_greeting());
  const exposure expected = reference.snapshot(11s).exposure;
  early.lcd.load(saved_greeting());
  simulate([&] {
    late.show("Something else");
    wait(ms(105));
    late.lcd.load(saved_greeting());
    wait(ms(500));
  });
  for (const any_display* lcd : {&early.lcd, &late.lcd}) {
    const exposure seen = lcd->exposure();
    EXPECT_TRUE(seen.dots == expected.dots);
    EXPECT_NEAR(seen.rms(1, 0).value, expected.rms(1, 0).value, 0.002);
    EXPECT_NEAR(seen.dc(1, 0).value, 0, 0.002);
    EXPECT_THAT(lcd->violations(), IsEmpty());
  }
}

TEST(saved_display, tells_the_listeners_of_the_keys_that_it_brings) {
  device held{boards::hd66726_16x5()};
  held.press(1ms, 2, 7);
  display<> lcd{"lcd", boards::hd66726_16x5()};
  std::vector<key_rows> heard;
  lcd.keys().on_change([&](const key_rows& rows) { heard.push_back(rows); });
  lcd.load(held.save());
  lcd.load(held.save());
  EXPECT_THAT(heard, ElementsAre(key_rows{0, 0, 0x80, 0}));
}

TEST(saved_display, lets_a_key_bounce_to_its_end) {
  board module = boards::hd66726_16x5();
  module.key_bounce = 20ms;
  display<> first{"first", module}, second{"second", module};
  initiator<> cpu{"cpu"};
  cpu.socket.bind(second.addressed);
  std::vector<sc_core::sc_time> moves[2];
  first.keys().on_change([&](const key_rows&) { moves[0].push_back(sc_time_stamp()); });
  second.keys().on_change([&](const key_rows&) { moves[1].push_back(sc_time_stamp() - ms(100)); });
  simulate([&] {
    first.keys().press(1, 0);
    wait(ms(5));
    const bytes saved = first.save();
    moves[0].clear();
    wait(ms(100));
    second.load(saved);
    wait(ms(100));
    EXPECT_THAT(cpu.read(0x38, bytes(4)), ElementsAre(0, 1, 0, 0));
  });
  ASSERT_THAT(moves[0], ::testing::Not(IsEmpty()));
  EXPECT_EQ(moves[0].back(), ms(20));
  EXPECT_EQ(moves[1], moves[0]);
}

}  // namespace
}  // namespace lcdvp::testing
