// Firmware on the chips of several makers.
#include "firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class firmware_on_variants : public firmware_test {
 protected:
  /// `body` follows a wait of 20 ms, on a bus of eight bits.
  outcome run_on_all(const std::string& body, const words& options = {}) {
    build(R"(#include <avr/io.h>
#include <util/delay.h>
static void put(uint8_t rs, uint8_t word) {
  PORTB = rs; PORTD = word; _delay_us(1);
  PORTB |= 2; _delay_us(1); PORTB &= ~2; _delay_us(100);
}
int main(void) {
  DDRB = 7; DDRD = 0xFF; _delay_ms(20);
  put(0, 0x38); put(0, 0x0C); put(1, 'A');
)" + body +
          "\n  for (;;) {}\n}\n");
    return lcdvp(
        words{"run", "main.elf", "--board", "hd44780-16x2", "--variant", "all", "--pins",
              "rs=PB0,e=PB1,rw=PB2,d0=PD0,d1=PD1,d2=PD2,d3=PD3,d4=PD4,d5=PD5,d6=PD6,d7=PD7"} +
        options);
  }
};

TEST_F(firmware_on_variants, a_wait_after_power_on_that_only_the_head_start_saves_is_not_judged) {
  EXPECT_THAT(run_on_all("").out, HasSubstr("not judged: the firmware writes before"));
  EXPECT_THAT(run_on_all("", {"--set", "head_start=65ms"}).out, Not(HasSubstr("not judged")));
  EXPECT_THAT(run_on_all("", {"--set", "head_start=0ms"}).out,
              HasSubstr("passes on all but the ST7066U, which needs 40 ms after power-on, and the "
                        "KS0066U and AIP31066, which need 30 ms after power-on"));
}

TEST_F(firmware_on_variants,
       a_poll_that_keeps_e_high_fails_on_the_st7066u_and_is_explained_on_all) {
  const outcome held = run_on_all(
      "put(0, 1); DDRD = 0; PORTB = 4; _delay_us(1); PORTB = 6; _delay_us(1); while (PIND & 0x80) "
      "{}");
  EXPECT_THAT(held.out, HasSubstr("FAILED: passes on all but the ST7066U"));
  EXPECT_THAT(held.out, HasSubstr("[stuck-line] on the HD44780U, KS0066U, SPLC780D and AIP31066"));
  const outcome parked = run_on_all("DDRD = 0; PORTB = 4; _delay_us(1); PORTB = 6;");
  EXPECT_EQ(parked.status, 0);
  EXPECT_THAT(parked.out, Not(HasSubstr("stuck-line")));
}

}  // namespace
}  // namespace lcdvp::testing
