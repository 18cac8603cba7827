// Sound wiring is not blamed for a blank screen, and wrong wiring is found among busy pins.
#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

const std::string upper_lines = "d4=PD4,d5=PD5,d6=PD6,d7=PD7";
const std::string all_pins = "rs=PB0,e=PB1,d0=PD0,d1=PD1,d2=PD2,d3=PD3," + upper_lines;

class wiring_of_8_bits : public firmware_test {
 protected:
  /// `steps` follow a start-up on `all_pins`. A timer counts on port C all the while.
  void build_steps(const std::string& steps) const {
    build(R"(#include <avr/interrupt.h>
      ISR(TIMER0_OVF_vect) { ++PORTC; }
      static void send(char rs, const char* words) { for (; *words; ++words) {
        PORTB = rs; PORTD = *words; _delay_us(1); PORTB |= 2; _delay_us(1); PORTB &= ~2; _delay_us(60); } }
      int main(void) { DDRB = 3; DDRC = 63; DDRD = 255; TCCR0B = 2; TIMSK0 = 1; sei();
        send(0, "\x38\x0C\x06\x01"); )" +
          steps + " for (;;); }");
  }
  std::string output(const std::string& pins) const {
    const outcome result =
        lcdvp({"run", "main.elf", "--board", "hd44780-16x2", "--time", "0.2s", "--pins", pins});
    return result.out + result.err;
  }
};

TEST_F(wiring_of_8_bits, is_not_blamed_once_the_start_up_has_arrived) {
  for (const char* steps : {R"(send(1, "42");)", R"(send(1, "\xB6\xC0\xB6\xC5");)",
                            R"(_delay_ms(3); send(0, "\x90"); send(1, "\xB6\xC0\xB6\xC5");)",
                            R"(_delay_ms(3); send(0, "Temperature");)"}) {
    build_steps(steps);
    EXPECT_THAT(output(all_pins),
                ::testing::AllOf(HasSubstr("is blank"), Not(HasSubstr("[wiring]"))))
        << steps;
  }
}

TEST_F(wiring_of_8_bits, is_found_beside_a_counter_whatever_the_text) {
  for (const char* text : {"Hello", R"(\xB6\xC0\xB6\xC5\xB6\xC0)", R"(\xFF\xFF\xFF\xFF\xFF\xFF)"}) {
    build_steps(std::string{"_delay_ms(3); send(1, \""} + text + "\");");
    EXPECT_THAT(output("auto"), HasSubstr("found the wiring: --pins " + all_pins)) << text;
  }
}

TEST_F(wiring_of_8_bits, is_offered_if_only_four_lines_or_another_rs_are_given) {
  build_steps(R"(_delay_ms(3); send(1, "Hello, world");)");
  for (const std::string& pins : {"rs=PB0,e=PB1," + upper_lines, "rs=PB5" + all_pins.substr(6)})
    EXPECT_THAT(output(pins), HasSubstr("Give --pins " + all_pins)) << pins;
}

}  // namespace
}  // namespace lcdvp::testing
