// The AVR's TWI, SPI and UART units.
#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

class serial_units : public firmware_test {
 protected:
  /// The firmware greets on an HD66726 through the demos' driver. `bus` defines `open` and `frame`.
  void build_greeter(const std::string& bus) const {
    const std::string drivers = LCDVP_SOURCE_DIR "/platform/demos/drivers";
    write("main.c", R"(#include <avr/io.h>
    #include <util/delay.h>
    #include "hd66726.h"
    #include "lcd_bus.h"
    )" + bus + R"(
    void lcd_bus_init(void) { open(); }
    void lcd_hold_reset(bool held) {}
    void lcd_delay_us(uint32_t time) { for (uint32_t n = 0; n <= time / 100; ++n) _delay_us(100); }
    void lcd_bus_write(enum lcd_register rs, uint16_t word) {
      uint8_t byte = word;
      frame(0x70 | rs << 1, &byte, 1);
    }
    void lcd_bus_read(enum lcd_register rs, uint8_t* bytes, int count) {
      frame(0x71 | rs << 1, bytes, count);
    }
    int main(void) {
      uint8_t back[4] = {0};
      hd66726_init(0x10);
      hd66726_print("Hi ");
      hd66726_move_to(0, 0);
      lcd_bus_read(lcd_data, back, 4);  // The first two bytes are dummies.
      hd66726_move_to(0, 3);
      hd66726_put(back[3]);
      hd66726_put(back[2]);
      for (;;) {}
    })");
    compile_for("atmega328p", {"-std=gnu11", "-gdwarf-2", "-I" + drivers, "main.c",
                               drivers + "/hd66726.c", "-omain.elf"});
  }

  void build_spi_greeter(const std::string& control) const {
    build_greeter("static void open(void) { PORTB = 0x24; DDRB = 0x2C; SPCR = " + control + R"(; }
    static uint8_t exchange(uint8_t byte) { SPDR = byte; while (!(SPSR & 0x80)) {} return SPDR; }
    static void frame(uint8_t start, uint8_t* bytes, int count) {
      PORTB &= ~4;
      exchange(start);
      if (start & 1) DDRB &= ~8;  // The chip answers on the same wire.
      for (; count > 0; --count, ++bytes) *bytes = exchange(*bytes);
      _delay_us(1);
      PORTB |= 4;
      _delay_us(1);
      DDRB |= 8;
    })");
  }
};

const words on_spi{"--board", "hd66726-16x5", "--pins", "cs=PB2,scl=PB5,sda=PB3,sod=PB4"};

TEST_F(serial_units, wire_drives_a_backpack_and_serial_prints) {
  const std::string core = LCDVP_ARDUINO_DIR "/cores/arduino/";
  const std::string wire = LCDVP_ARDUINO_DIR "/libraries/Wire/src";
  build_sketch(LCDVP_SOURCE_DIR "/testbench/firmware/backpack.ino",
               {"-I" + wire, wire + "/Wire.cpp", wire + "/utility/twi.c",
                core + "HardwareSerial.cpp", core + "HardwareSerial0.cpp", core + "new.cpp"});
  const auto report = run(0, {"--backpack", "27", "--corner", "slow"});
  EXPECT_EQ(row(report, 1), "by I2C");
  EXPECT_EQ(report.at("console"), "address 6\r\n");

  EXPECT_THAT(violation(run(1, {"--backpack", "3F"}), "no-activity").at("message"),
              HasSubstr("nothing answered I2C address 27: the backpack is at 3F"));
  EXPECT_THAT(violation(run(1, {"--time", "60ms"}), "no-activity").at("message"),
              HasSubstr("--backpack"));
}

TEST_F(serial_units, twi_writes_and_reads_an_addressed_chip) {
  build_greeter(R"(static void open(void) { TWBR = 72; }
  static void step(uint8_t bits) { TWCR = 0x84 | bits; while (!(TWCR & 0x80)) {} }
  static void frame(uint8_t start, uint8_t* bytes, int count) {
    step(0x20);
    TWDR = start;
    step(0);
    for (; count > 0; --count, ++bytes) { TWDR = *bytes; step(count > 1 ? 0x40 : 0); *bytes = TWDR; }
    TWCR = 0x94;
    while (TWCR & 0x10) {}
  })");
  const auto report = run(0, {"--board", "hd66726-16x5", "--pins", "scl=PC5,sda=PC4"});
  EXPECT_EQ(row(report, 1), "Hi iH");
  EXPECT_THAT(report.at("violations"), IsEmpty());
}

TEST_F(serial_units, spi_reaches_the_pins_in_its_mode_and_at_its_rate) {
  build_spi_greeter("0x5E");  // SPI runs in mode 3 at 250 kHz.
  const auto report = run(0, on_spi);
  EXPECT_EQ(row(report, 1), "Hi iH");
  EXPECT_THAT(report.at("violations"), IsEmpty());

  build_spi_greeter("0x5C");  // SPI runs at 4 MHz.
  EXPECT_THAT(violation(run(1, on_spi), "bus-timing").at("message"), HasSubstr("125 ns"));
}

}  // namespace
}  // namespace lcdvp::testing
