// Holds the AVR's timers to the datasheets' tables of modes and formulas for periods.
#include <algorithm>

#include "testbench/tests/firmware/avr_bench.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class avr_timers : public avr_bench {};
LCDVP_ON_EACH_AVR(avr_timers);

/// Each timer's number leads to the pins of its channels. An empty name is a channel with no pin.
std::map<int, words> timer_outputs(const std::string& part) {
  if (part == "atmega8") return {{1, {"B1", "B2"}}, {2, {"B3"}}};
  if (part == "atmega16" || part == "atmega32") {
    return {{0, {"B3"}}, {1, {"D5", "D4"}}, {2, {"D7"}}};
  }
  if (part == "atmega168" || part == "atmega328p") {
    return {{0, {"D6", "D5"}}, {1, {"B1", "B2"}}, {2, {"B3", "D3"}}};
  }
  if (part == "atmega32u4")
    return {{0, {"B7", "D0"}}, {1, {"B5", "B6", "B7"}}, {3, {"C6", "", ""}}};
  if (part == "atmega2560") {
    return {{0, {"B7", "G5"}},       {1, {"B5", "B6", "B7"}}, {2, {"B4", "H6"}},
            {3, {"E3", "E4", "E5"}}, {4, {"H3", "H4", "H5"}}, {5, {"L3", "L4", "L5"}}};
  }
  std::map<int, words> all{{0, {"B3", "B4"}}, {1, {"D5", "D4"}}, {2, {"D7", "D6"}}};
  if (part == "atmega1284p") all[3] = {"B6", "B7"};
  return all;
}

struct timer_mode {
  enum kind { normal, ctc, fast, dual };
  enum : unsigned { from_a = 1, from_icr = 2 };

  unsigned number;
  kind shape;
  unsigned top;
};

std::vector<timer_mode> timer_modes(bool wide, bool has_wgm2) {
  using m = timer_mode;
  if (wide) {
    return {{0, m::normal, 0xFFFF},    {1, m::dual, 0xFF},         {2, m::dual, 0x1FF},
            {3, m::dual, 0x3FF},       {4, m::ctc, m::from_a},     {5, m::fast, 0xFF},
            {6, m::fast, 0x1FF},       {7, m::fast, 0x3FF},        {8, m::dual, m::from_icr},
            {9, m::dual, m::from_a},   {10, m::dual, m::from_icr}, {11, m::dual, m::from_a},
            {12, m::ctc, m::from_icr}, {14, m::fast, m::from_icr}, {15, m::fast, m::from_a}};
  }
  std::vector<m> all{
      {0, m::normal, 0xFF}, {1, m::dual, 0xFF}, {2, m::ctc, m::from_a}, {3, m::fast, 0xFF}};
  if (has_wgm2) all.insert(all.end(), {{5, m::dual, m::from_a}, {7, m::fast, m::from_a}});
  return all;
}

bool is_wide_timer(int number) { return number != 0 && number != 2; }

// The firmware takes the timer, WGM, CS, ICR, and each channel's OCR and COM from v[0] to v[9].
// It counts overflows in v[10], captures in v[11], and each channel's matches from v[12] on.
class avr_waveforms : public avr_bench {
 protected:
  platform::cpu_setup compile_all_timers() const {
    std::string handlers, cases;
    for (const auto& [number, pins] : timer_outputs(part.name)) {
      const bool wide = is_wide_timer(number), single = pins.size() == 1;
      std::string own = "ISR(TIMER@_OVF_vect) { ++v[10]; }\n";
      std::string set_up = "case @: TIMSK@ = _BV(TOIE@);\n";
      set_up += single ? "TCCR@ = (v[1] & 1) << WGM@0 | v[1] / 2 << WGM@1;\n"
                       : "TCCR@A = v[1] % 4 << WGM@0; TCCR@B = v[1] / 4 << WGM@2;\n";
      if (wide) {
        own += "ISR(TIMER@_CAPT_vect) { ++v[11]; }\n";
        set_up += part.is_first_generation() ? "TIMSK |= _BV(TICIE1);" : "TIMSK@ |= _BV(ICIE@);";
        set_up += "ICR@ = v[3];\n";
      }
      for (std::size_t index = 0; index < pins.size(); ++index) {
        const auto for_channel = [&](const std::string& text) {
          return replaced(replaced(text, "#", single ? "" : std::string(1, 'A' + index)), "$",
                          std::to_string(index));
        };
        own += for_channel("ISR(TIMER@_COMP#_vect) { ++v[12 + $]; }\n");
        set_up += for_channel("OCR@# = v[4 + $]; TIMSK@ |= _BV(OCIE@#);");
        set_up += for_channel(single ? "TCCR@" : "TCCR@A") + for_channel(" |= v[7 + $] << COM@#0;");
        if (!pins[index].empty()) set_up += "DDR" + pins[index].substr(0, 1) + " = 0xFF;\n";
      }
      handlers += replaced(own, "@", std::to_string(number));
      cases += replaced(set_up + "TCCR@B |= v[2]; break;\n", "@", std::to_string(number));
    }
    return compile(handlers + "int main(void) { switch (v[0]) {" + cases + "} sei(); for (;;); }");
  }

  static void check(const platform::cpu_setup& setup, int number, const words& pins,
                    const timer_mode& mode, unsigned com) {
    constexpr unsigned free_top = 199, divisor = 8, periods = 20;
    const bool a_is_top = mode.top == timer_mode::from_a, dual = mode.shape == timer_mode::dual;
    const bool pwm = dual || mode.shape == timer_mode::fast;
    const unsigned top = mode.top > timer_mode::from_icr ? mode.top : free_top;
    const unsigned compares[] = {a_is_top ? top : 30, 70, 120};
    const unsigned outputs[] = {pwm && !a_is_top ? com : 1, pwm ? com : 1, pwm ? com : 1};
    const std::int64_t period = divisor * (dual ? 2 * top : top + 1);

    bare_avr chip{setup,
                  {unsigned(number), mode.number, 2, top, compares[0], compares[1], compares[2],
                   outputs[0], outputs[1], outputs[2]}};
    const std::vector<int> before = chip.run(1000 + 3 * period).values(15);
    const auto events = [&](int index) { return chip[index] - before[index]; };
    chip.run(periods * period);
    EXPECT_NEAR(events(10), mode.shape == timer_mode::ctc ? 0 : periods, 1);
    EXPECT_NEAR(events(11), mode.top == timer_mode::from_icr ? periods : 0, 1);
    EXPECT_THAT(chip.missing, IsEmpty());
    for (std::size_t index = 0; index < pins.size(); ++index) {
      SCOPED_TRACE("channel " + std::to_string(index));
      EXPECT_NEAR(events(12 + index), dual && compares[index] != top ? 2 * periods : periods, 1);
      if (pins[index].empty()) continue;
      const std::int64_t pulse = divisor * (dual ? 2 * compares[index] : compares[index] + 1);
      const std::int64_t high = outputs[index] == 1 ? period : com == 2 ? pulse : period - pulse;
      const std::int64_t low = outputs[index] == 1 ? period : period - high;
      const auto gaps = chip.gaps(pins[index]);
      ASSERT_GE(gaps.size(), periods);
      for (std::size_t at = 6; at < gaps.size(); ++at) ASSERT_EQ(gaps[at], at % 2 ? low : high);
    }
  }
};
LCDVP_ON_EACH_AVR(avr_waveforms);

TEST_P(avr_waveforms, every_mode_has_its_period_pulse_and_interrupts) {
  const auto setup = compile_all_timers();
  for (const auto& [number, pins] : timer_outputs(part.name)) {
    for (const timer_mode& mode : timer_modes(is_wide_timer(number), pins.size() > 1)) {
      SCOPED_TRACE("Timer" + std::to_string(number) + " in mode " + std::to_string(mode.number));
      for (const unsigned com : {2, 3}) check(setup, number, pins, mode, com);
    }
  }
}

TEST_P(avr_waveforms, every_prescaler_divides_and_extreme_compares_hold_the_pin) {
  const auto setup = compile_all_timers();
  for (const auto& [number, pins] : timer_outputs(part.name)) {
    SCOPED_TRACE("Timer" + std::to_string(number));
    const unsigned timer = number, ctc = is_wide_timer(number) ? 4 : 2;
    unsigned select = 0;
    for (const int divisor : number == 2 ? std::vector{1, 8, 32, 64, 128, 256, 1024}
                                         : std::vector{1, 8, 64, 256, 1024}) {
      // At the highest rate the handlers take all the time, and still no edge moves.
      bare_avr chip{setup, {timer, ctc, ++select, 0, 36, 0, 0, 1}};
      const auto gaps = chip.run(1000 + 37 * divisor * 30).gaps(pins[0]);
      EXPECT_GE(gaps.size(), 28U);
      EXPECT_THAT(gaps, Each(37 * divisor));
    }
    const auto edges_with = [&, pin = pins[0]](unsigned mode, unsigned compare) {
      return bare_avr{setup, {timer, mode, 2, 0, compare, 0, 0, 2}}.run(40'000).edges(pin).size();
    };
    EXPECT_EQ(edges_with(1, 0), 0U);
    EXPECT_EQ(edges_with(1, 255) % 2, 1U);
    EXPECT_LE(edges_with(1, 255), 3U);
    EXPECT_EQ(edges_with(ctc + 1, 255), 1U);
  }
}

TEST_P(avr_timers, a_stopped_count_is_kept_and_counted_on_from) {
  bare_avr chip{compile(R"(int main(void) {
    TCNT0 = 200; TCNT1 = 0x12F0; wait(500);
    v[0] = TCNT0; v[1] = TCNT1;
    // From the end of one OUT to the end of the next, 31 cycles pass.
    asm volatile("out %0, %1\n .rept 30\n nop\n .endr\n out %0, r1"
                 :: "I"(_SFR_IO_ADDR(TCCR0B)), "r"((char)1));
    asm volatile("sts %0, %1\n .rept 30\n nop\n .endr\n sts %0, r1" :: "n"(&TCCR1B), "r"((char)1));
    wait(500);
    v[2] = TCNT0; v[3] = TCNT1;
    // Nothing is enabled, and a poll still sees the flag.
    DDRB = 1; TCNT0 = 156; PORTB = 1; TCCR0B = 1;
    loop_until_bit_is_set(TIFR0, TOV0);
    PORTB = 0;
    TCCR0B = 0; TIFR0 = _BV(TOV0); v[4] = TIFR0 & _BV(TOV0);
  })")};
  EXPECT_THAT(chip.run(3000).values(5), ElementsAre(200, 0x12F0, 231, 0x12F0 + 32, 0));
  EXPECT_NEAR(chip.gaps("B0").at(0), 100 + 6, 3);
}

TEST_P(avr_timers, a_pwm_compare_waits_for_the_next_period_and_a_ctc_top_does_not) {
  const auto setup = compile(R"(int main(void) {
    DDRB = DDRD = 0xFF;
    if (v[0]) {
      TCCR1A = _BV(COM1A0); OCR1A = 999; TCCR1B = _BV(WGM12) | 1;
    } else {
      OCR1A = 799; TCCR1A = _BV(COM1A1) | _BV(WGM11); TCCR1B = _BV(WGM13) | _BV(WGM12);
      ICR1 = 999; TCCR1B |= 1;
    }
    wait(1500);
    OCR1A = 99;
  })");
  const std::string pin = timer_outputs(part.name)[1][0];
  EXPECT_THAT(bare_avr(setup, {0}).run(3500).gaps(pin), ElementsAre(800, 200, 100, 900, 100));
  // The count has passed the new TOP, and so goes all the way round.
  EXPECT_THAT(bare_avr(setup, {1}).run(1000 + 65536 + 380).gaps(pin),
              ElementsAre(65536 + 100, 100, 100));
}

TEST_P(avr_timers, writing_a_timers_registers_moves_no_edge) {
  bare_avr chip{compile(R"(int main(void) {
    DDRB = DDRD = 0xFF;
    TCCR1A = _BV(COM1A0); OCR1A = 22; TCCR1B = _BV(WGM12) | 1;
    for (;;) asm volatile("sts %0, r1" :: "n"(&OCR1BL));
  })")};
  const auto gaps = chip.run(2000).gaps(timer_outputs(part.name)[1][0]);
  EXPECT_GT(gaps.size(), 80U);
  EXPECT_THAT(gaps, Each(23));
}

TEST_P(avr_timers, pins_clock_a_timer_and_capture_its_count) {
  const bool small = part.adc1[0] == 'C', large = part.adc1[0] == 'F';
  const char* clock = small ? "D5" : large ? "D6" : "B1";
  const char* capture = small ? "B0" : large ? "D4" : "D6";
  bare_avr chip{compile(R"(int main(void) {
    TCCR1B = _BV(ICES1) | 7;
    for (;;) v[0] = TCNT1, v[1] = ICR1, v[2] = TIFR1 >> ICF1 & 1;
  })")};
  const auto pulse = [&](const char* pin, int times) {
    for (int edge = 0; edge < 2 * times; ++edge) chip.run(200).drive(pin, edge % 2 == 0);
  };
  pulse(clock, 5);
  EXPECT_THAT(chip.run(200).values(3), ElementsAre(5, 0, 0));
  pulse(capture, 1);
  pulse(clock, 2);
  EXPECT_THAT(chip.run(200).values(3), ElementsAre(7, 5, 1));
}

TEST_P(avr_timers, a_reserved_mode_is_reported_only_if_it_lasts) {
  const auto setup = compile(R"(int main(void) {
    TCCR1A = _BV(WGM10);
    TCCR1B = _BV(WGM13) | _BV(WGM12) | 1;
    if (v[0]) TCCR1A = _BV(WGM11);
  })");
  EXPECT_THAT(bare_avr(setup, {1}).run(10'000).missing, IsEmpty());
  EXPECT_THAT(bare_avr(setup, {0}).run(10'000).missing, ElementsAre("Timer1's reserved mode 13"));
}

class avr_timer4 : public avr_bench {};
INSTANTIATE_TEST_SUITE_P(on, avr_timer4, ::testing::Values(avr_parts[5]),
                         ::testing::PrintToStringParamName());

TEST_P(avr_timer4, counts_ten_bits_on_one_slope_or_two) {
  const auto setup = compile(R"(
  ISR(TIMER4_OVF_vect) { ++v[2]; }
  int main(void) {
    DDRC = 0xFF; TIMSK4 = _BV(TOIE4);
    TC4H = 499 >> 8; OCR4C = 499 & 0xFF; TC4H = 0; OCR4A = 100;
    TCCR4A = _BV(PWM4A) | _BV(COM4A1); TCCR4D = v[0]; TCCR4C |= _BV(PWM4D); TCCR4B = 3;
    if (v[1]) TCCR4C = 0;
    sei(); for (;;);
  })");
  for (const unsigned dual : {0, 1}) {
    const int period = 4 * (dual != 0 ? 2 * 499 : 500);
    bare_avr chip{setup, {dual}};
    const auto edges = chip.run(10 * period + 500).edges("C7");
    EXPECT_EQ(edges.at(6) - edges.at(4), period);
    EXPECT_NEAR(edges.at(5) - edges.at(4), dual != 0 ? 800 : 400, 4);
    EXPECT_EQ(chip[2], 10);
    EXPECT_THAT(chip.missing, IsEmpty());
  }
  // TCCR4C holds a shadow of COM4A.
  EXPECT_THAT(bare_avr(setup, {0, 1}).run(10'000).edges("C7"), IsEmpty());
}

TEST_P(avr_timer4, two_timers_on_one_pin_are_reported) {
  bare_avr chip{compile("int main(void) { TCCR0A = _BV(COM0A0); TCCR1A = _BV(COM1C0); }")};
  EXPECT_THAT(chip.run(1000).missing, ElementsAre(HasSubstr("on one pin")));
}

}  // namespace
}  // namespace lcdvp::testing
