// Real firmware, and the AVR's pins, clock and faults.
#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using avr = firmware_test;

const words stdiodemo_options{"--mcu",   "atmega16",
                              "--clock", "1MHz",
                              "--pins",  "rs=PA6,rw=PA4,e=PA5,d4=PA0,d5=PA1,d6=PA2,d7=PA3"};
const words with_rw{"--pins", "rs=PB4,rw=PB0,e=PB3,d4=PD5,d5=PD4,d6=PD3,d7=PD2"};

TEST_F(avr, stdiodemo_polls_the_busy_flag_and_says_hello) {
  const auto report = run(0, stdiodemo_options, LCDVP_FIRMWARE_DIR "/stdiodemo.elf");
  EXPECT_EQ(row(report, 1), "Hello world!");
  EXPECT_THAT(report.at("violations"), IsEmpty());
}

TEST_F(avr, stdiodemo_prompts_at_9600_baud) {
  // The prompt's 15 characters take 16 ms, after about 30 ms of the display's start-up.
  const words command{"run", LCDVP_FIRMWARE_DIR "/stdiodemo.elf", "--time", "60ms"};
  EXPECT_THAT(lcdvp(command + stdiodemo_options).out, HasSubstr("Enter command: "));
}

TEST_F(avr, stdiodemo_on_a_faster_clock_breaks_the_pulse_width_in_its_own_source) {
  // SBI and then CBI hold E high for two cycles, or 125 ns.
  words options = stdiodemo_options;
  options[3] = "16MHz";
  const auto broken =
      violation(run(1, options, LCDVP_FIRMWARE_DIR "/stdiodemo-dwarf.elf"), "bus-timing");
  EXPECT_THAT(broken.at("message"), HasSubstr("PWEH is 125 ns"));
  EXPECT_THAT(broken.at("where"), HasSubstr("hd44780.c:"));
  EXPECT_EQ(broken.at("function"), "hd44780_pulse_e");
  EXPECT_THAT(broken.at("callers").back(), HasSubstr("(main)"));
}

TEST_F(avr, the_demo_passes_at_every_corner) {
  const outcome result = lcdvp({"demo", "--strict", "--corner", "all"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(result.out, HasSubstr("Hello, HD66712"));
}

TEST_F(avr, the_demo_starts_a_module_whose_unused_pins_are_open) {
  const outcome result = lcdvp({"demo", "--strict", "--set", "unused_db=open"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
}

TEST_F(avr, time_follows_the_cycles_and_the_clock) {
  build(R"(int main(void) {
    hd66712_init();
    for (char digit = '1';; ++digit) { __builtin_avr_delay_cycles(1600000); hd66712_put(digit); }
  })");
  // The start-up takes 57 ms and each digit 100 ms, at 16 MHz.
  EXPECT_EQ(row(run(0, {"--time", "550ms"}), 1), "1234");
  EXPECT_EQ(row(run(0, {"--time", "565ms"}), 1), "12345");
  EXPECT_EQ(row(run(0, {"--time", "565ms", "--clock", "8MHz"}), 1), "12");
}

TEST_F(avr, a_timer_interrupt_wakes_a_sleeping_cpu) {
  build(R"(#include <avr/interrupt.h>
  #include <avr/sleep.h>
  ISR(TIMER1_OVF_vect) { hd66712_put('*'); }
  int main(void) {
    hd66712_init();
    TCCR1B = 3;
    TIMSK1 = 1;
    sei();
    for (;;) sleep_mode();
  })");
  EXPECT_EQ(row(run(0), 1), "***");  // The timer overflows after 65536 x 64 cycles, or 262 ms.
}

TEST_F(avr, the_watchdog_restarts_the_firmware_and_not_the_display) {
  build(R"(#include <avr/wdt.h>
  int main(void) {
    const uint8_t restarted = MCUSR & _BV(WDRF);
    MCUSR = 0;
    wdt_disable();
    hd66712_init();
    hd66712_print(restarted ? "second" : "first");
    if (restarted) return 0;
    write_nibble(4);
    wdt_enable(WDTO_250MS);
    for (;;) {}
  })");
  EXPECT_EQ(row(run(0, {"--time", "200ms"}), 1), "first");
  EXPECT_EQ(row(run(0), 1), "second");
}

TEST_F(avr, the_eeprom_is_loaded) {
  build(R"(#include <avr/eeprom.h>
  uint8_t stored EEMEM = 'E';
  int main(void) { hd66712_init(); hd66712_put(eeprom_read_byte(&stored)); })");
  EXPECT_EQ(row(run(0), 1), "E");
}

// Reads DDRAM over eight data lines with their pull-ups on, and shows the next letter.
constexpr char read_back[] = R"(
  static void put(uint8_t rs, uint8_t value) {
    PORTB = rs; PORTD = value; DDRD = 0xFF;
    PINB = E; _delay_us(1); PINB = E; _delay_us(100);
  }
  int main(void) {
    DDRB = RS | E | 1;
    put(0, 0x38); put(0, 0x0C); put(RS, 'P'); put(0, 0x80);
    DDRD = INPUTS; PORTD = 0xFF; PORTB = RS | 1; _delay_us(1);
    PORTB |= E; __builtin_avr_delay_cycles(WAIT);
    const uint8_t value = PIND;
    _delay_us(1); PORTB &= ~E; _delay_us(100);
    put(0, 0x81); put(RS, value + 1);
  })";
const words eight_bits{
    "--pins", "rs=PB4,rw=PB0,e=PB3,d0=PD0,d1=PD1,d2=PD2,d3=PD3,d4=PD4,d5=PD5,d6=PD6,d7=PD7"};

TEST_F(avr, the_chip_overrides_the_pull_ups_in_a_read) {
  build(read_back, {"-DINPUTS=0", "-DWAIT=8"});
  EXPECT_EQ(row(run(0, eight_bits), 1), "PQ");
}

TEST_F(avr, a_read_before_the_data_are_valid_gets_the_wrong_value) {
  build(read_back, {"-DINPUTS=0", "-DWAIT=1"});
  const auto report = run(1, eight_bits);
  EXPECT_EQ(violation(report, "bus-timing").at("symbol"), "tDDR");
  EXPECT_NE(row(report, 1), "PQ");
}

TEST_F(avr, a_read_with_a_data_pin_still_an_output_is_contention) {
  build(read_back, {"-DINPUTS=0x04", "-DWAIT=8"});
  EXPECT_THAT(violation(run(1, eight_bits), "bus-contention").at("message"), HasSubstr("DB2"));
}

TEST_F(avr, a_wire_to_reset_clears_the_display) {
  build(R"(int main(void) {
    hd66712_init();
    hd66712_put('A');
    _delay_ms(100);
    DDRC = 1; _delay_ms(20); DDRC = 0;
  })");
  const words pins{"--pins", "rs=PB4,e=PB3,d4=PD5,d5=PD4,d6=PD3,d7=PD2,reset=PC0"};
  EXPECT_EQ(row(run(0, pins + words{"--time", "140ms"}), 1), "A");
  EXPECT_EQ(row(run(0, pins), 1), "");
}

TEST_F(avr, wrong_wiring_lists_the_pins_that_moved) {
  build("int main(void) { DDRC = 0x0F; for (;;) PORTC ^= 0x05; }");
  EXPECT_THAT(violation(run(1, with_rw + words{"--time", "10ms"}), "no-activity").at("message"),
              HasSubstr("the pins that moved are PC0, PC2"));
}

TEST_F(avr, wrong_values_in_the_usb_registers_do_no_harm) {
  build(R"(int main(void) {
  PLLCSR = _BV(PLLE);
  loop_until_bit_is_set(PLLCSR, PLOCK);
  for (volatile uint8_t* each = &USBCON; each <= &UEINT; ++each) *each = 0xFF;
  hd66712_init();
  hd66712_put('A');
  for (;;) {}
})",
        {}, "atmega32u4");
  EXPECT_EQ(row(run(0, {"--mcu", "atmega32u4", "--waive", "not-simulated:USB"}), 1), "A");
}

TEST_F(avr, a_fault_fails_the_run_and_keeps_the_display) {
  const std::pair<std::string, std::string> faults[] = {
      {"*(volatile char*)0x4000 = 1;", "write to data address 0x4000"},
      {"(void)*(volatile char*)0x0900;", "read of data address 0x0900"},
      {"GPIOR0 = 1; __asm__(\".word 0x0001\");", "illegal instruction 0x0001"},
      {"((void (*)(void))0x7000)();", "beyond the end of the flash"},
      {"for (;;) __asm__(\"push r1\");", "stack overflow"},
  };
  for (const auto& [statement, cause] : faults) {
    SCOPED_TRACE(statement);
    build("int main(void) { hd66712_init(); hd66712_put('A');\n" + statement + "\n}");
    const auto report = run(1);
    EXPECT_THAT(report.at("failures").at(0).at("message"), HasSubstr(cause));
    EXPECT_THAT(report.at("failures").dump(), HasSubstr("main.c:2"));
    EXPECT_EQ(row(report, 1), "A");
  }
}

}  // namespace
}  // namespace lcdvp::testing
