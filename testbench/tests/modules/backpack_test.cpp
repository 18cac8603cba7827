// Tests the backpacks in a user's own platform.
#include <lcdvp/backpacks.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::StartsWith;

board on_four_bits() {
  board module = boards::hd66712_16x2();
  module.bus = bus_kind::m68_4;
  return module;
}

TEST(backpack, writes_and_reads_a_display_at_its_own_address_only) {
  display<> lcd{"lcd", on_four_bits()};
  pcf8574_backpack<> backpack{"backpack", lcd, 0x3F};
  initiator<> cpu{"cpu"};
  cpu.socket.bind(backpack.i2c);
  const auto strobe = [&](std::uint8_t pins) {
    cpu.write(0x3F, {pins, static_cast<std::uint8_t>(pins | 0x04), pins});
  };
  simulate([&] {
    EXPECT_EQ(cpu.write(0x27, {0}), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    EXPECT_EQ(backpack.port(), 0xFF);
    cpu.write(0x3F, {0xFB});
    // Chooses 4 bits, sets function 28, turns the display on and clears it.
    for (const std::uint8_t pins : {0x20, 0x20, 0x80, 0x00, 0xC0, 0x00, 0x10}) strobe(pins);
    EXPECT_FALSE(backpack.backlight());
    cpu.sync(ms(2));
    for (const std::uint8_t pins : {0x49, 0x19}) strobe(pins);
    cpu.sync(ms(20));
    EXPECT_TRUE(backpack.backlight());
    EXPECT_THAT(lcd.text()[0], StartsWith("A "));

    bytes status;
    for (int half = 0; half < 2; ++half) {
      cpu.write(0x3F, {0xF2, 0xF6});
      status.push_back(cpu.read(0x3F)[0]);
    }
    EXPECT_THAT(status, ElementsAre(0x06, 0x16)) << "not busy, at address 1";
    EXPECT_THAT(fired(lcd), IsEmpty());
  });
}

// Each byte holds a nibble and RS, as on the usual PCF8574 backpack. Together they show "A".
const bytes letter_a{0x20, 0x20, 0x80, 0x00, 0xC0, 0x41, 0x11};

template <class Backpack>
struct rig {
  template <class... Arguments>
  explicit rig(const Arguments&... arguments) : backpack{"backpack", lcd, arguments...} {}

  bool shows_the_letter() {
    cpu.sync(ms(20));
    return lcd.text()[0].find("A ") != std::string::npos;
  }

  display<> lcd{"lcd", on_four_bits()};
  Backpack backpack;
  initiator<> cpu{"cpu"};
};

template <class Backpack>
struct i2c_rig : rig<Backpack> {
  explicit i2c_rig(const backpack_wiring& wiring = {}) : rig<Backpack>{0x20U, wiring} {
    this->cpu.socket.bind(this->backpack.i2c);
  }
  void send(const bytes& data) { this->cpu.write(0x20, data); }
  bytes receive(std::size_t count = 1) { return this->cpu.read(0x20, bytes(count)); }
};

TEST(backpack, powering_up_and_probing_fire_no_rule_and_the_backlight_pin_reads_low) {
  i2c_rig<pcf8574_backpack<>> pcf;
  EXPECT_TRUE(pcf.backpack.backlight());
  simulate([&] {
    pcf.send({0x00, 0xFF});
    EXPECT_THAT(pcf.receive(), ElementsAre(0x27)) << "the chip drives the 2 of a blank";
    pcf.send({0xFB});
    EXPECT_THAT(pcf.receive(), ElementsAre(0xF3));
    pcf.send({0x00});
    EXPECT_THAT(fired(pcf.lcd), IsEmpty());
  });
}

TEST(backpack, the_pin_of_an_active_low_backlight_reads_high) {
  backpack_wiring wiring;
  wiring.backlight_active_low = true;
  i2c_rig<pcf8574_backpack<>> pcf{wiring};
  simulate([&] {
    pcf.send({0x08});
    EXPECT_THAT(pcf.receive(), ElementsAre(0x08));
    EXPECT_FALSE(pcf.backpack.backlight());
    pcf.send({0x00});
    EXPECT_TRUE(pcf.backpack.backlight());
  });
}

TEST(backpack, lines_that_move_with_e_get_one_warning_for_rs_and_one_for_the_data) {
  i2c_rig<pcf8574_backpack<>> pcf;
  expect_violations(pcf.lcd);
  simulate([&] {
    pcf.send({0x00});
    for (const std::uint8_t pins : letter_a) pcf.send({static_cast<std::uint8_t>(pins | 4), 0x00});
    EXPECT_TRUE(pcf.shows_the_letter());
    ASSERT_THAT(fired(pcf.lcd), ElementsAre("backpack-race", "backpack-race"));
    const violation& data = pcf.lcd.violations()[0];
    const violation& address = pcf.lcd.violations()[1];
    EXPECT_EQ(data.symbol, "tH");
    EXPECT_EQ(data.count, 6U) << "one of the seven nibbles is 0";
    EXPECT_EQ(address.symbol, "tAS");
    EXPECT_EQ(address.count, 4U) << "RS moves with both edges of two strobes";
  });
}

TEST(backpack, the_sockets_bit_time_is_the_clock_that_is_checked) {
  i2c_rig<pcf8574_backpack<>> pcf;
  expect_violations(pcf.lcd);
  simulate([&] {
    for (const picoseconds bit_time : {0ns, 10'000ns}) {
      pcf.backpack.i2c.set_bit_time(bit_time);
      pcf.send({0x00});
    }
    EXPECT_THAT(fired(pcf.lcd), IsEmpty());
    for (const picoseconds bit_time : {2500ns, 2499ns}) {
      pcf.backpack.i2c.set_bit_time(bit_time);
      pcf.send({0x00});
    }
    EXPECT_THAT(fired(pcf.lcd), ElementsAre("backpack-clock", "backpack-overclocked"));
  });
}

TEST(backpack, an_mcp23008_has_the_registers_of_its_datasheet) {
  i2c_rig<mcp23008_backpack<>> mcp{backpack_wiring::mcp23008()};
  simulate([&] {
    // In GPIO, the chip pulls up RS and the data lines.
    EXPECT_THAT(mcp.receive(12), ElementsAre(0xFF, 0, 0, 0, 0, 0, 0, 0, 0, 0x7A, 0, 0xFF));
    mcp.send({0x06, 0x81, 0xFF, 0xFF, 0x80});  // GPPU, INTF, INTCAP and GPIO
    mcp.send({0x06});
    EXPECT_THAT(mcp.receive(5), ElementsAre(0x81, 0, 0, 0x7B, 0x80));
    mcp.send({0x00, 0x7F, 0x81});  // IODIR, and IPOL, which inverts only inputs
    mcp.send({0x05, 0xFF});        // IOCON, with SEQOP
    mcp.send({0x05});
    EXPECT_THAT(mcp.receive(2), ElementsAre(0x3E, 0x3E));
    mcp.send({0x09});
    EXPECT_THAT(mcp.receive(2), ElementsAre(0xFA, 0xFA));
    EXPECT_EQ(mcp.backpack.port(), 0x80);

    mcp.send({0x02, 0x01});  // GPINTEN
    mcp.send({0x06, 0x00});  // GP0 loses its pull-up.
    for (const auto& [address, value] : {std::pair{0x07, 0x01}, {0x08, 0xFB}, {0x07, 0x00}}) {
      mcp.send({static_cast<std::uint8_t>(address)});
      EXPECT_THAT(mcp.receive(), ElementsAre(value));
    }
  });
}

TEST(backpack, an_mcp23008_must_make_its_data_pins_inputs_for_a_read) {
  i2c_rig<mcp23008_backpack<>> mcp;
  expect_violations(mcp.lcd);
  simulate([&] {
    mcp.send({0x05, 0x20});
    mcp.send({0x00, 0x00});
    for (const std::uint8_t pins : letter_a) {
      mcp.send({0x09, pins, static_cast<std::uint8_t>(pins | 4), pins});
    }
    EXPECT_TRUE(mcp.shows_the_letter());
    mcp.send({0x00, 0xF0});
    mcp.send({0x09, 0x02, 0x06, 0x02, 0x06});
    EXPECT_THAT(mcp.receive(), ElementsAre(0x16)) << "the low half of address 1";
    mcp.send({0x09, 0x02});
    EXPECT_THAT(fired(mcp.lcd), IsEmpty());

    mcp.send({0x00, 0x00});
    mcp.send({0x09, 0xF2, 0xF6, 0xF2});
    EXPECT_THAT(fired(mcp.lcd), ElementsAre("bus-contention"));
  });
}

TEST(backpack, a_74hc595_latches_the_last_byte_of_each_frame) {
  rig<hc595_backpack<>> shifter{backpack_wiring::pcf8574()};
  shifter.cpu.socket.bind(shifter.backpack.spi);
  expect_violations(shifter.lcd);
  simulate([&] {
    for (const std::uint8_t pins : letter_a) {
      for (const int e : {0, 4, 0})
        shifter.cpu.write(0, {0xFF, static_cast<std::uint8_t>(pins | e)});
    }
    EXPECT_TRUE(shifter.shows_the_letter());
    EXPECT_THAT(shifter.cpu.read(0, {0x5A, 0x08}), ElementsAre(0x11, 0x5A));
    EXPECT_EQ(shifter.backpack.port(), 0x08);
    EXPECT_THAT(fired(shifter.lcd), IsEmpty());

    shifter.backpack.spi.set_bit_time(39ns);
    shifter.cpu.write(0, {0x08});
    EXPECT_THAT(fired(shifter.lcd), ElementsAre("backpack-overclocked"));
  });
}

TEST(backpack, refuses_an_impossible_wiring) {
  display<> lcd{"lcd", on_four_bits()};
  backpack_wiring twice, beyond;
  twice.e = twice.rs;
  beyond.e = 8;
  backpack_wiring second_strobe = backpack_wiring::hc595();
  second_strobe.e2 = 0;
  EXPECT_THROW(pcf8574_backpack<>("first", lcd, 0x27, twice), std::invalid_argument);
  EXPECT_THROW(mcp23008_backpack<>("second", lcd, 0x20, beyond), std::invalid_argument);
  EXPECT_THROW(hc595_backpack<>("third", lcd, second_strobe), std::invalid_argument);
}

TEST(backpack, refuses_a_wider_bus_and_a_foreign_address) {
  display<> wide{"wide", boards::hd66712_16x2()};
  display<> narrow{"narrow", on_four_bits()};
  EXPECT_THROW(pcf8574_backpack<>("first", wide), std::invalid_argument);
  EXPECT_THROW(pcf8574_backpack<>("second", narrow, 0x4E), std::invalid_argument);
}

}  // namespace
}  // namespace lcdvp::testing
