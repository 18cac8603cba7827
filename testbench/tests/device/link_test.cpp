// A device behind each kind of link.
#include <random>

#include "paced_device.hpp"

namespace lcdvp::test {
namespace {

const link_wiring backpacks[] = {link_wiring::pcf8574(), link_wiring::mcp23008(),
                                 link_wiring::hc595()};

/// A driver that moves the master's wires, at 100 kHz.
class bit_banger {
 public:
  bit_banger(const board& module, const link_wiring& wiring)
      : lcd{module, wiring}, wiring_{wiring} {
    set(pin::scl | pin::sda, wiring.kind != link_kind::hc595);
    if (wiring.kind == link_kind::mcp23008) message({0x20 << 1, /*IODIR*/ 0, 0});
  }

  /// Returns whether all the bytes were acknowledged.
  bool message(const std::vector<unsigned>& bytes) {
    bool acknowledged = true;
    set(pin::sda, false);
    for (const unsigned byte : bytes) {
      for (int bit = 7; bit >= 0; --bit) clock((byte >> bit & 1) != 0);
      acknowledged = !clock(true) && acknowledged;
    }
    clock(false);
    set(pin::sda, true);
    return acknowledged;
  }

  void word(bool rs, unsigned value) {
    nibble(rs, value >> 4);
    nibble(rs, value);
  }

  void greet(bool lit = true) {
    lit_ = lit;
    for (const unsigned each : {3, 3, 3, 2}) {
      nibble(false, each);
      now += 5ms;
    }
    for (const unsigned each : {0x28, 0x0C, 0x06, 0x80}) word(false, each);
    for (const char each : {'H', 'i'}) word(true, each);
  }

  device lcd;
  picoseconds now{};
  std::function<void()> after_each_edge = [] {};

 private:
  void set(std::uint32_t lines, bool level) {
    high_ = level ? high_ | lines : high_ & ~lines;
    lcd.pins().edge(now += 3400ns, {high_, pin::scl | pin::sda | pin::cs});
    after_each_edge();
  }

  /// Returns the level of SDA while the clock is high.
  bool clock(bool sda) {
    set(pin::scl, false);
    set(pin::sda, sda);
    set(pin::scl, true);
    return sda && lcd.pins().chip_levels(now).driven == 0;
  }

  void output(unsigned port) {
    if (wiring_.kind == link_kind::pcf8574) message({0x27 << 1, port});
    if (wiring_.kind == link_kind::mcp23008) message({0x20 << 1, /*GPIO*/ 9, port});
    if (wiring_.kind != link_kind::hc595) return;
    for (int bit = 7; bit >= 0; --bit) clock((port >> bit & 1) != 0);
    set(pin::cs, true);
    set(pin::cs, false);
  }

  void nibble(bool rs, unsigned value) {
    const backpack_wiring& at = wiring_.outputs;
    unsigned port = (rs ? 1U << at.rs : 0) | (lit_ ? 1U << *at.backlight : 0);
    for (int line = 0; line < 4; ++line) port |= (value >> line & 1) << at.data[line];
    for (const unsigned strobe : {0U, 1U << at.e, 0U}) output(port | strobe);
  }

  link_wiring wiring_;
  std::uint32_t high_ = 0;
  bool lit_ = true;
};

TEST(a_backpack, takes_its_wires_to_the_glass_and_the_backlight) {
  for (const link_wiring& wiring : backpacks) {
    for (const bool lit : {true, false}) {
      bit_banger master{boards::hd44780_16x2(), wiring};
      master.greet(lit);
      EXPECT_EQ(master.lcd.board().bus, bus_kind::m68_4);
      EXPECT_EQ(master.lcd.text(master.now).at(0), "Hi              ");
      EXPECT_EQ(master.lcd.snapshot(master.now).exposure.backlight, lit);
      EXPECT_THAT(master.lcd.violations(master.now), IsEmpty());
    }
  }
}

TEST(a_backpack, goes_on_from_a_state_saved_at_any_edge) {
  for (const link_wiring& wiring : backpacks) {
    bit_banger steady{boards::hd44780_16x2(), wiring}, resumed{boards::hd44780_16x2(), wiring};
    std::mt19937 random{1};
    resumed.after_each_edge = [&] {
      if (random() % 29 != 0) return;
      device next{boards::hd44780_16x2(), wiring};
      next.load(resumed.lcd.save());
      resumed.lcd = random() % 2 == 0 ? std::move(next) : device{next};
    };
    steady.greet();
    resumed.greet();
    EXPECT_EQ(resumed.lcd.text(resumed.now).at(0), "Hi              ");
    steady.lcd.text(steady.now);
    EXPECT_EQ(resumed.lcd.save(), steady.lcd.save());
  }
}

TEST(a_backpack, refuses_the_state_of_another_link_but_gives_its_chips_to_bare_pins) {
  bit_banger master{boards::hd44780_16x2(), link_wiring::pcf8574()};
  master.greet();
  device other{boards::hd44780_16x2(), link_wiring::pcf8574(0x20)};
  EXPECT_THAT([&] { other.load(master.lcd.save()); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("link pcf8574:27")));
  device bare{master.lcd.board()};
  bare.load(master.lcd.save());
  EXPECT_EQ(bare.text(master.now).at(0), "Hi              ");
}

TEST(i2c, refuses_a_time_that_a_device_cannot_be_at) {
  for (device lcd : {device{boards::hd44780_16x2(), link_wiring::pcf8574()},
                     device{boards::hd66726_16x5(), {link_kind::i2c}}}) {
    for (const picoseconds now : {picoseconds{-1}, picoseconds{80 * 24h}}) {
      EXPECT_THROW(lcd.i2c().start(now, 10us, 0x27 << 1), std::invalid_argument);
      EXPECT_THROW(lcd.i2c().write(now, 10us, 0), std::invalid_argument);
      EXPECT_THROW(lcd.i2c().read(now, 10us), std::invalid_argument);
      EXPECT_THROW(lcd.i2c().stop(now), std::invalid_argument);
    }
  }
}

TEST(a_backpack, acknowledges_only_its_address_and_checks_its_clock) {
  device lcd{boards::hd44780_16x2(), link_wiring::pcf8574(0x3F)};
  EXPECT_FALSE(lcd.i2c().start(1ms, 1us, 0x27 << 1));
  EXPECT_FALSE(lcd.i2c().write(2ms, 1us, 0));
  EXPECT_TRUE(lcd.i2c().start(3ms, 10us, 0x3F << 1));
  EXPECT_THAT(lcd.violations(3ms), IsEmpty());
  EXPECT_TRUE(lcd.i2c().start(4ms, 2500ns, 0x3F << 1));
  ASSERT_EQ(lcd.violations(4ms).size(), 1U);
  EXPECT_EQ(lcd.violations(4ms)[0].rule, "backpack-clock");
}

TEST(a_backpack, without_rw_is_not_told_to_poll) {
  for (const link_wiring& wiring : backpacks) {
    bit_banger master{boards::hd44780_16x2(), wiring};
    master.greet();
    master.word(false, 0x01);
    master.word(true, '!');
    const violation& lost = master.lcd.violations(master.now).at(0);
    EXPECT_EQ(lost.rule, "write-while-busy");
    EXPECT_EQ(lost.advice.rfind("Poll", 0) == 0, wiring.outputs.rw.has_value());
  }
}

TEST(a_link, names_the_calls_that_suit_it) {
  const auto says = [](const char* words) {
    return ThrowsMessage<std::logic_error>(HasSubstr(words));
  };
  const board module = boards::hd44780_16x2();
  EXPECT_THAT([&] { device(module, link_wiring::pcf8574()).write(0s, false, 0); }, says("use I2C"));
  EXPECT_THAT([&] { device(module, link_wiring::hc595()).i2c(); }, says("use select and shift"));
  EXPECT_THAT([&] { device{module}.i2c(); }, says("use write and read"));
  EXPECT_THAT([&] { device(module, link_wiring::mcp23008(0x3F)); }, says("20 to 27"));
  EXPECT_THAT([] { device(boards::hd66712_16x2(), {link_kind::i2c}); }, says("no I2C"));
  EXPECT_THAT([] { device(boards::hd66751_128x128(), link_wiring::pcf8574()); }, says("68-4"));
}

// The start byte is 01110, ID, RS and R/W.
TEST(a_chips_own_i2c, takes_edges_and_bytes) {
  bit_banger master{boards::hd66704_16x2(), {link_kind::i2c}};
  EXPECT_FALSE(master.message({0x74, 0x34}));
  EXPECT_EQ(master.lcd.state(master.now).at("D"), 0);
  EXPECT_TRUE(master.message({0x70, 0x34}));
  EXPECT_EQ(master.lcd.state(master.now).at("D"), 1);

  i2c_target& bus = master.lcd.i2c();
  EXPECT_TRUE(bus.start(1s, 10ns, 0x70));
  EXPECT_TRUE(bus.write(1s, 10us, 0x30));
  bus.stop(1s);
  EXPECT_EQ(master.lcd.state(1s).at("D"), 0);
  std::vector<std::string> broken;
  for (const violation& each : master.lcd.violations(1s)) broken.push_back(each.symbol);
  EXPECT_THAT(broken, IsSupersetOf({"tSCYC", "tSCH", "tSCL"}));
}

}  // namespace
}  // namespace lcdvp::test
