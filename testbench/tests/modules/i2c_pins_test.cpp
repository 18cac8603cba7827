// An I2C master on live pins.
#include <lcdvp/i2c_transactor.hpp>

#include "testbench/tests/modules/display_rig.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Contains;
using ::testing::IsEmpty;

/// Its outputs are open drains, and no resistor is modelled.
struct i2c_master {
  sc_core::sc_signal_resolved scl{sc_core::sc_gen_unique_name("scl")};
  sc_core::sc_signal_resolved sda{sc_core::sc_gen_unique_name("sda")};
  sc_core::sc_time half = us(5);
  sc_dt::sc_logic released = sc_dt::SC_LOGIC_Z;

  void set(sc_core::sc_signal_resolved& line, bool high, double share) const {
    line = high ? released : sc_dt::SC_LOGIC_0;
    sc_core::wait(half * share);
  }
  bool clock(bool level) {
    set(sda, level, 0.5);
    set(scl, true, 1);
    const bool seen = sda.read() != sc_dt::SC_LOGIC_0;
    set(scl, false, 0.5);
    return seen;
  }
  unsigned exchange(unsigned byte) {
    unsigned seen = 0;
    for (int bit = 7; bit >= 0; --bit) seen = seen << 1 | (clock((byte >> bit & 1) != 0) ? 1 : 0);
    return seen;
  }
  void start() {
    set(sda, true, 1);
    set(scl, true, 1);
    set(sda, false, 1);
    set(scl, false, 0.5);
  }
  void stop() {
    set(sda, false, 0.5);
    set(scl, true, 1);
    set(sda, true, 1);
  }
  /// Returns how many bytes were acknowledged.
  std::size_t send(const bytes& message) {
    start();
    std::size_t acknowledged = 0;
    for (const unsigned byte : message) {
      exchange(byte);
      acknowledged += clock(true) ? 0 : 1;
    }
    stop();
    return acknowledged;
  }
};

struct i2c_bench {
  explicit i2c_bench(const board& module) : lcd{"lcd", module} {
    pins.scl(bus.scl);
    pins.sda(bus.sda);
  }

  display<> lcd;
  i2c_transactor pins{"pins", lcd};
  i2c_master bus;
};

struct i2c_chip : ::testing::TestWithParam<board> {};

TEST_P(i2c_chip, acknowledges_its_own_address_and_takes_the_bytes) {
  i2c_bench rig{GetParam()};
  initiator<> debugger{"debugger"};
  debugger.socket.bind(rig.lcd.addressed);
  const std::uint8_t entry_mode = GetParam().chip == "hd66704" ? 0x23 : 0x22;
  simulate([&] {
    EXPECT_EQ(rig.bus.send({0x74, 0x01}), 0U) << "the other ID";
    EXPECT_EQ(rig.bus.send({0x70, entry_mode}), 2U);
    EXPECT_EQ(rig.bus.send({0x72, 'H'}), 2U);
    EXPECT_EQ(rig.bus.send({0x72, 'i', '!'}), 3U);
    EXPECT_EQ(debugger.debug_read(0x1000, 3), (bytes{'H', 'i', '!'}));
  });
  EXPECT_THAT(fired(rig.lcd), IsEmpty());
}

TEST_P(i2c_chip, without_power_acknowledges_nothing_and_a_hint_says_so) {
  i2c_bench rig{GetParam()};
  sc_core::sc_signal<double> vcc{"vcc", 0};
  rig.lcd.vcc(vcc);
  simulate([&] { EXPECT_EQ(rig.bus.send({0x72, 'H'}), 0U); });
  EXPECT_THAT(rig.lcd.hints(), Contains(::testing::Field(&hint::name, "no-answer")));
}

TEST_P(i2c_chip, has_its_clock_limits_on_the_pins) {
  i2c_bench rig{GetParam()};
  expect_violations(rig.lcd);
  simulate([&] {
    const auto is_broken_at = [&](const detail::ac_limit& limit, picoseconds beyond) {
      rig.lcd.log().clear();
      rig.bus.half = to_sc_time((limit.time + beyond) / 2);
      rig.bus.send({0x70, 0xC0});
      const auto& all = rig.lcd.violations();
      return std::any_of(all.begin(), all.end(),
                         [&](const violation& each) { return each.symbol == limit.symbol; });
    };
    const detail::serial_timing& limits = rig.lcd.bus().serial;
    EXPECT_FALSE(is_broken_at(limits.write.cycle, 0ns));
    EXPECT_TRUE(is_broken_at(limits.write.cycle, -1ns));
    EXPECT_FALSE(is_broken_at(limits.longest_cycle, 0ns));
    EXPECT_TRUE(is_broken_at(limits.longest_cycle, 1ns));
  });
}

TEST_P(i2c_chip, on_a_plain_serial_bus_tells_an_i2c_master_what_to_use) {
  display<> lcd{"lcd", GetParam()};
  expect_violations(lcd);
  pin_transactor<> pins{"pins", lcd.bus(), lcd.log()};
  i2c_master bus;
  bus.released = sc_dt::SC_LOGIC_1;
  pins.serial.bind(lcd.serial);
  pins.scl(bus.scl);
  pins.sda(bus.sda);
  simulate([&] { EXPECT_EQ(bus.send({0x70, 0x0C}), 0U); });
  EXPECT_THAT(lcd.violations(),
              Contains(::testing::AllOf(
                  ::testing::Field(&violation::rule, "serial-framing"),
                  ::testing::Field(&violation::advice, ::testing::HasSubstr("\"i2c\"")))));
}

INSTANTIATE_TEST_SUITE_P(each, i2c_chip,
                         ::testing::Values(boards::hd66704_16x2(), boards::hd66726_16x5()),
                         [](const auto& each) { return each.param.chip; });

TEST(i2c_pins, the_hd66726_sends_its_ram_after_a_dummy_byte) {
  i2c_bench rig{boards::hd66726_16x5()};
  simulate([&] {
    rig.bus.send({0x72, 'H', 'i'});
    rig.bus.send({0x70, 0x80, 0xC0});
    rig.bus.start();
    rig.bus.exchange(0x73);
    EXPECT_FALSE(rig.bus.clock(true));
    bytes read;
    for (int left = 3; left >= 0; --left) {
      read.push_back(rig.bus.exchange(0xFF));
      rig.bus.clock(left == 0);
    }
    rig.bus.stop();
    EXPECT_THAT(std::string(read.begin(), read.end()), ::testing::HasSubstr("Hi"));
  });
}

TEST(i2c_pins, with_two_states_the_acknowledge_is_on_sda_out) {
  display<> lcd{"lcd", boards::hd66726_16x5()};
  two_state_i2c_transactor pins{"pins", lcd};
  sc_core::sc_signal<bool> scl{"scl", true}, sda{"sda", true}, answer{"answer"};
  pins.scl(scl);
  pins.sda_in(sda);
  pins.sda_out(answer);
  simulate([&] {
    const auto set = [](sc_core::sc_signal<bool>& line, bool level) {
      line = level;
      sc_core::wait(us(3));
    };
    set(sda, true);
    EXPECT_TRUE(answer) << "at rest";
    set(sda, false);
    for (const unsigned byte : {0x72, 0x48}) {
      for (int clock = 8; clock >= 0; --clock) {
        set(scl, false);
        set(sda, ((byte << 1 | 1) >> clock & 1) != 0);
        set(scl, true);
        EXPECT_EQ(answer, clock != 0) << byte << ", " << clock;
      }
    }
  });
  EXPECT_EQ(lcd.state().at("AC"), 1);
}

TEST(i2c_pins, need_a_chip_whose_start_byte_is_an_address) {
  display<> lcd{"lcd", boards::hd66712_16x2()};
  EXPECT_THROW((i2c_transactor{"pins", lcd}), std::invalid_argument);
}

}  // namespace
}  // namespace lcdvp::testing
