// Seeded random firmware on the AVR.
#include <algorithm>
#include <random>

#include "testbench/tests/firmware/avr_bench.hpp"

namespace lcdvp::testing {
namespace {

class avr_random : public avr_bench {
 protected:
  unsigned below(unsigned limit) { return random_() % limit; }
  std::string number(unsigned least, unsigned most) {
    return std::to_string(least + below(most - least + 1));
  }

  std::string waiting_statement() {
    switch (below(13)) {
      case 0:
        return "wait(" + number(1, 700) + ");";
      case 1:
        return "wait(" + number(800, 20'000) + ");";
      case 2:
        return below(8) == 0 ? "wait(" + number(263'000, 270'000) + ");" : "";
      case 3:
        return "_delay_loop_1(" + number(0, 255) + ");";
      case 4:
        return "_delay_loop_2(" + number(1, 3000) + ");";
      case 5:
        return "for (uint16_t n = " + number(1, 2000) + "; --n;) asm volatile(\"nop\");";
      case 6:
        return "for (volatile uint8_t n = " + number(1, 99) + "; n; --n);";
      case 7:
        return "for (uint8_t seen = ticks; (uint8_t)(ticks - seen) < " + number(1, 3) + ";);";
      case 8:
        return "for (uint8_t seen = atomic_ticks(); atomic_ticks() == seen;);";
      case 9:
        return "for (uint8_t seen = PIND & 16; (PIND & 16) == seen;);";
      case 10:
        return "ADCSRA = 0xC0 | " + number(2, 7) + "; while (ADCSRA & _BV(ADSC));";
      case 11:
        return "nested_calls();";
      default:
        return "cli(); wait(" + number(1, 5000) + "); sei();";
    }
  }

  // The handlers put the flags and a counting register of the code that they interrupt on pins.
  std::string waiting_firmware() {
    std::string source = R"(
    #include <util/delay_basic.h>
    static volatile uint8_t ticks;
    ISR(TIMER1_COMPA_vect) { ++ticks; PORTD ^= 0x80; }
    ISR(TIMER0_OVF_vect, ISR_NAKED) {
      asm("push r0\n in r0, __SREG__\n out %0, r0\n out %0, r24\n out %0, r18\n pop r0\n reti"
          :: "I"(_SFR_IO_ADDR(PORTC)));
    }
    // Each call of the next instruction doubles the time, with no counter in any register.
    static __attribute__((noinline, naked)) void nested_calls(void) {
      asm(".rept 9\n rcall 1f\n 1: nop\n .endr\n ret");
    }
    static __attribute__((noinline)) uint8_t atomic_ticks(void) {
      const uint8_t status = SREG; cli();
      const uint8_t now = ticks; SREG = status;
      return now;
    }
    int main(void) {
      DDRB = DDRC = 0xFF; DDRD = 0xEF; TIMSK0 = _BV(TOIE0); TIMSK1 |= _BV(OCIE1A);
      TCCR1A = _BV(COM1A0); sei();
      for (uint8_t round = 0; round < 3; ++round) {
    )";
    for (int step = 0; step < 60; ++step) {
      if (step % 15 == 0) {
        source += "TCCR0B = " + number(1, 3) + "; TCNT1 = 0; OCR1A = " + number(150, 1500);
        source += "; TCCR1B = _BV(WGM12) | " + number(1, 2) + ";\n";
      }
      source += waiting_statement() + " PORTB ^= 1;\n";
    }
    return source + "} v[0] = 1; for (;;); }";
  }

  std::seed_seq seed_ = std::seed_seq(part.name.begin(), part.name.end());
  std::mt19937 random_{seed_};
};
LCDVP_ON_EACH_AVR(avr_random);

TEST_P(avr_random, skipping_loops_moves_no_edge) {
  for (int program = 0; program < 2; ++program) {
    auto setup = compile(waiting_firmware());
    bare_avr skipping{setup};
    setup.skip_loops = false;
    bare_avr plain{setup};
    // Some slices are run after the last round, in the empty loop.
    for (int slice = 0, slices_left = 20; slices_left > 0; slices_left -= plain[0]) {
      ASSERT_LT(++slice, 5000);
      const unsigned cycles = 1 + below(20'000);
      for (bare_avr* each : {&skipping, &plain}) each->run(cycles).drive("D4", slice % 2 == 0);
      ASSERT_EQ(skipping.cpu->cycle(), plain.cpu->cycle());
    }
    ASSERT_EQ(skipping.changes.size(), plain.changes.size());
    const auto [left, right] =
        std::mismatch(skipping.changes.begin(), skipping.changes.end(), plain.changes.begin());
    if (left != skipping.changes.end()) FAIL() << *left << ", and without skipping " << *right;
    EXPECT_EQ(plain.edges("B0").size(), 3 * 60U);
    EXPECT_GT(plain.changes.size(), 1000U);
    // A turn of a polling loop that is skipped reads no port.
    EXPECT_LT(skipping.port_reads, plain.port_reads);
  }
}

TEST_P(avr_random, wild_writes_and_instructions_never_crash_or_run_time_backwards) {
  const unsigned registers = part.is_first_generation() ? 0x60 : 0x137;
  for (int program = 0; program < 40; ++program) {
    std::string flash;
    const auto add = [&flash](unsigned word) { flash += {char(word), char(word >> 8)}; };
    // Each vector returns at once, and the first jumps over them.
    add(0xC000 | 127);
    while (flash.size() < 256) add(0x9518);
    while (flash.size() < 4000) {
      const unsigned address = 0x20 + below(registers - 0x20), value = below(256);
      if (program % 4 == 0 && below(8) == 0) add(below(0x10000));
      if (below(50) == 0) add(std::vector{0x9478, 0x9478, 0x95A8, 0x95E8, 0x9588}[below(5)]);
      if (address == 0x5D || address == 0x5E) continue;  // A wild stack would end the run early.
      const unsigned ldi = 0xE000 | (value & 0xF0) << 4 | (value & 0x0F);
      for (const unsigned word : {ldi, below(4) == 0 ? 0x9100U : 0x9300U, address}) add(word);
    }
    add(0xC000 | ((128 - flash.size() / 2 - 1) & 0xFFF));
    auto setup = setup_of(flash);
    setup.clock_hz = std::vector{1, 50, 32'768, 16'000'000}[below(4)];
    bare_avr chip{setup};
    chip.cpu->type_into_uart("typed text");
    chip.cpu->run(30'000);
    EXPECT_TRUE(chip.cpu->cycle() >= 30'000 || !chip.cpu->fault().empty());
    EXPECT_TRUE(std::is_sorted(chip.changes.begin(), chip.changes.end(),
                               [](const auto& a, const auto& b) { return a.cycle < b.cycle; }));
  }
}

}  // namespace
}  // namespace lcdvp::testing
