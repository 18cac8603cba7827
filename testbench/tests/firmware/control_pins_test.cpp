// Port pins that float in a reset, and port pins that make I2C.
#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

using port_pins = firmware_test;

TEST_F(port_pins, may_float_in_a_reset_of_the_cpu_but_e_not_once_it_has_started) {
  const auto findings_after = [&](const std::string& ending) {
    build(R"(#include <avr/wdt.h>
      int main(void) { MCUSR = 0; wdt_disable(); _delay_ms(50); DDRB = 3; DDRD = 255;
        for (const char* next = "\x38\x0C"; *next; ++next) {
          PORTD = *next; _delay_us(1); PORTB = 2; _delay_us(1); PORTB = 0; _delay_us(60); } )" +
          ending + " for (;;); }");
    return lcdvp({"run", "main.elf", "--board", "hd44780-16x2", "--time", "0.2s", "--pins",
                  "rs=PB0,e=PB1,d0=PD0,d1=PD1,d2=PD2,d3=PD3,d4=PD4,d5=PD5,d6=PD6,d7=PD7"})
        .out;
  };
  EXPECT_THAT(findings_after("wdt_enable(WDTO_15MS);"), Not(HasSubstr("undefined-input")));
  EXPECT_THAT(findings_after("DDRB = 1;"),
              HasSubstr("E was undriven after the master had started"));
}

TEST_F(port_pins, with_no_chip_select_are_an_i2c_bus_that_the_chip_acknowledges_on) {
  build(R"(enum { scl_pin = 1, sda_pin = 2 };
    static void line(char pin, char high) { DDRB = high ? DDRB & ~pin : DDRB | pin; _delay_us(3); }
    static char tick(char level) { line(sda_pin, level); line(scl_pin, 1);
      const char seen = PINB & sda_pin; line(scl_pin, 0); return seen; }
    static void message(const char* bytes) { _delay_ms(1); line(sda_pin, 0); line(scl_pin, 0);
      for (; *bytes; ++bytes) { for (int bit = 7; bit >= 0; --bit) tick(*bytes >> bit & 1);
        if (tick(1)) for (;;); }
      line(sda_pin, 0); line(scl_pin, 1); line(sda_pin, 1); }
    int main(void) { message("\x70\x14\x18\x12\x1A\x0C\x23\x28\x34"); message("\x72Hi"); for (;;); })");
  const auto report = run(
      0, {"--board", "hd66704-16x2", "--time", "0.2s", "--pins", "scl=PB0,sda=PB1", "--strict"});
  EXPECT_THAT(report["snapshots"].back()["text"][0].get<std::string>(),
              ::testing::StartsWith("Hi"));
}

}  // namespace
}  // namespace lcdvp::testing
