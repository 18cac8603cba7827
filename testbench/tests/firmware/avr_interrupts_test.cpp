// When an AVR takes an interrupt, how it sleeps, its watchdog and its clock.
#include "testbench/tests/firmware/avr_bench.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

class avr_interrupts : public avr_bench {
 protected:
  int address_bytes() const { return part.name == "atmega2560" ? 3 : 2; }
  /// The response, the vector's jump and RETI take this many cycles.
  int empty_handler_cycles() const {
    return 2 * (2 + address_bytes()) + (part.name == "atmega8" ? 2 : 3);
  }
};
LCDVP_ON_EACH_AVR(avr_interrupts);

TEST_P(avr_interrupts, old_flags_interrupt_once_each_and_in_the_order_of_their_vectors) {
  bare_avr chip{compile(R"(
  ISR(TIMER0_OVF_vect) { v[0] = v[0] * 10 + 3; }
  ISR(TIMER1_COMPA_vect) { v[0] = v[0] * 10 + 1; }
  ISR(TIMER1_COMPB_vect) { v[0] = v[0] * 10 + 2; }
  int main(void) {
    OCR1A = 9; OCR1B = 5; TCCR0B = TCCR1B = 1; wait(300); TCCR0B = TCCR1B = 0;
    TIMSK0 = _BV(TOIE0); TIMSK1 |= _BV(OCIE1A) | _BV(OCIE1B);
    sei(); wait(300);
    v[1] = v[0]; v[0] = 0;
    // With I already set, it is the enable bit that lets a flag through.
    TIMSK0 = TIMSK1 = 0; TCCR0B = 1; wait(300); TCCR0B = 0;
    v[2] = v[0]; TIMSK0 = _BV(TOIE0); wait(100);
    v[3] = v[0]; v[0] = 0;
    // Ten overflows while I is clear leave one flag.
    cli(); TCNT0 = 0; TCCR0B = 2; wait(21000); sei(); wait(300); cli();
  })")};
  EXPECT_THAT(chip.run(30'000).values(4), ElementsAre(3, 123, 0, 3));
}

TEST_P(avr_interrupts, cost_their_cycles_and_let_one_instruction_run_after_sei_and_reti) {
  bare_avr chip{compile(R"(
  EMPTY_INTERRUPT(EE_READY_vect)
  int main(void) {
    DDRB = 1; EECR = _BV(EERIE);
    asm volatile("sbi %0, 0\n sei\n cbi %0, 0\n sbi %0, 0\n cli\n cbi %0, 0"
                 :: "I"(_SFR_IO_ADDR(PORTB)));
  })")};
  const int handler = empty_handler_cycles();
  EXPECT_THAT(chip.run(1000).gaps("B0"), ElementsAre(1 + 2, handler + 2, handler + 1 + 2));
}

TEST_P(avr_interrupts, sleep_needs_se_and_waking_costs_a_second_response) {
  const auto setup = compile(R"(
  EMPTY_INTERRUPT(TIMER0_OVF_vect)
  int main(void) {
    DDRB = 1; TIMSK0 = _BV(TOIE0); TCCR0B = 1; wait(300); TCCR0B = 0;
    if (v[0]) sleep_enable();
    asm volatile("sbi %0, 0\n sei\n sleep\n cbi %0, 0\n sleep\n sbi %0, 0"
                 :: "I"(_SFR_IO_ADDR(PORTB)));
  })");
  const int awake = 1 + 1 + empty_handler_cycles() + 2;
  EXPECT_THAT(bare_avr(setup, {0}).run(5000).gaps("B0"), ElementsAre(awake, 1 + 2));
  EXPECT_THAT(bare_avr(setup, {1}).run(5000).gaps("B0"), ElementsAre(awake + 2 + address_bytes()));
}

TEST_P(avr_interrupts, each_sleep_mode_stops_its_clocks) {
  const auto setup = compile(R"(
  ISR(TIMER0_OVF_vect) { v[2] = 1; }
  ISR(ADC_vect) { v[3] = 1; }
  ISR(INT0_vect) { v[5] = 1; EIMSK = 0; }
  #ifdef TCNT2
  ISR(TIMER2_OVF_vect) { v[4] = 1; }
  #endif
  int main(void) {
    static const uint8_t modes[] = {SLEEP_MODE_IDLE, SLEEP_MODE_ADC, SLEEP_MODE_PWR_SAVE,
                                    SLEEP_MODE_PWR_DOWN, SLEEP_MODE_STANDBY};
    set_sleep_mode(modes[v[0]]);
    TIMSK0 = _BV(TOIE0); TCCR0B = 2; EIMSK = _BV(INT0);
    ADCSRA = _BV(ADEN) | _BV(ADIE) | 7;
  #ifdef TCNT2
    ASSR = v[1] << AS2; TIMSK2 |= _BV(TOIE2); TCCR2B = v[1] ? 1 : 3;
  #endif
    sei(); for (;;) sleep_mode();
  })");
  enum : unsigned { idle, noise_reduction, power_save, power_down, standby };
  for (unsigned mode = idle; mode <= standby; ++mode) {
    for (const unsigned crystal : {0, 1}) {
      SCOPED_TRACE("mode " + std::to_string(mode) + (crystal != 0 ? " with a crystal" : ""));
      const bool timer2_runs =
          crystal != 0 ? mode <= power_save
                       : mode == idle || (mode == power_save && !part.is_first_generation());
      bare_avr chip{setup, {mode, crystal}};
      chip.drive(part.int0, true);
      // Timer2 overflows after about 8 ms on either clock.
      chip.run(10'000);
      EXPECT_EQ(chip[2], mode == idle);
      EXPECT_EQ(chip[3], mode <= noise_reduction);
      EXPECT_EQ(chip[4], timer2_runs && part.name != "atmega32u4");
      EXPECT_EQ(chip[5], 0);
      chip.drive(part.int0, false);
      EXPECT_EQ(chip.run(200)[5], 1);
    }
  }
}

TEST_P(avr_interrupts, every_external_interrupt_senses_its_edges_and_wakes_the_cpu) {
  words pins{"D2", "D3"};
  if (part.adc1[0] == 'A') pins.push_back("B2");
  if (part.name == "atmega32u4") pins = {"D0", "D1", "D2", "D3", "", "", "E6"};
  if (part.name == "atmega2560") pins = {"D0", "D1", "D2", "D3", "E4", "E5", "E6", "E7"};
  std::string source, set_up;
  for (std::size_t number = 0; number < pins.size(); ++number) {
    if (pins[number].empty()) continue;
    const char* sense = number == 2 && part.is_first_generation() ? "MCUCSR = v[8] % 2 << ISC2;"
                        : number < 4                              ? "EICRA |= v[8] << ISC@0;"
                                                                  : "EICRB |= v[8] << ISC@0;";
    source += replaced("ISR(INT@_vect) { ++v[@]; }\n", "@", std::to_string(number));
    set_up += replaced(sense + std::string{"EIMSK |= _BV(INT@);"}, "@", std::to_string(number));
  }
  const auto setup =
      compile(source + "int main(void) {" + set_up + "sei(); for (;;) sleep_mode(); }");
  for (std::size_t number = 0; number < pins.size(); ++number) {
    for (unsigned sense = 1; sense <= 3 && !pins[number].empty(); ++sense) {
      if (sense == 1 && number == 2 && part.is_first_generation()) continue;
      SCOPED_TRACE("INT" + std::to_string(number) + " with ISC " + std::to_string(sense));
      bare_avr chip{setup, {0, 0, 0, 0, 0, 0, 0, 0, sense}};
      chip.run(500).drive(pins[number], true);
      EXPECT_EQ(chip.run(200)[number], sense != 2);
      chip.drive(pins[number], false);
      std::vector<int> expected(8);
      expected[number] = sense == 1 ? 2 : 1;
      EXPECT_EQ(chip.run(200).values(8), expected);
    }
  }
}

TEST_P(avr_interrupts, the_watchdog_resets_unless_fed_and_stays_on_only_on_later_parts) {
  auto setup = compile(R"(int main(void) {
    DDRB = PORTB = 1;
    v[2] = MCUSR;
    if (v[1]++ == 0) {
      wdt_enable(WDTO_60MS);
      for (uint8_t fed = 0; fed < 10; ++fed) { wait(50000); wdt_reset(); }
    } else if (v[0]) {
      if (v[0] == 2) MCUSR = 0;
      wdt_disable();
    }
    set_sleep_mode(SLEEP_MODE_PWR_DOWN); sleep_mode();
  })");
  const int shortest = part.is_first_generation() ? 16'384 : 16'000;
  // WDRF keeps a later part's watchdog on, even against wdt_disable.
  for (const unsigned remedy : {0, 1, 2}) {
    bare_avr chip{setup, {remedy}};
    chip.run(500'000 + 4 * shortest + 5 * shortest / 2);
    EXPECT_NEAR(chip.gaps("B0").at(0), 500'000 + 4 * shortest, 200);
    EXPECT_EQ(chip[1], part.is_first_generation() || remedy == 2 ? 2 : 4);
    EXPECT_EQ(chip[2], 0x09);
  }
  bare_avr reset_by_pin{setup, {2}};
  reset_by_pin.run(1000).cpu->reset();
  EXPECT_EQ(reset_by_pin.run(1000)[2], 0x03);

  // The time-out is shorter than a cycle here.
  setup.clock_hz = 10;
  EXPECT_GE(bare_avr(setup).run(1000)[1], 1);
}

class later_avr : public avr_bench {};
INSTANTIATE_TEST_SUITE_P(on, later_avr, ::testing::ValuesIn(avr_parts + 3, std::end(avr_parts)),
                         ::testing::PrintToStringParamName());

TEST_P(later_avr, pin_changes_wake_from_power_down_if_their_mask_allows) {
  words pins{"B1", "C1", "D1"};
  if (part.adc1[0] == 'A') pins = {"A1", "B1", "C1", "D1"};
  if (part.name == "atmega32u4") pins = {"B1"};
  if (part.name == "atmega2560") pins = {"B1", "J0", "K1"};
  std::string source, set_up;
  for (std::size_t group = 0; group < pins.size(); ++group) {
    source += replaced("ISR(PCINT@_vect) { ++v[@]; }\n", "@", std::to_string(group));
    set_up += replaced("PCMSK@ = 2; PCICR |= _BV(PCIE@);", "@", std::to_string(group));
  }
  bare_avr chip{compile(source + "int main(void) {" + set_up +
                        "set_sleep_mode(SLEEP_MODE_PWR_DOWN); sei(); for (;;) sleep_mode(); }")};
  std::vector<int> expected(4);
  for (std::size_t group = 0; group < pins.size(); ++group) {
    for (const std::string& pin : {pins[group], pins[group].substr(0, 1) + "3"}) {
      for (const bool high : {true, false}) chip.run(500).drive(pin, high);
    }
    expected[group] = 2;
    EXPECT_EQ(chip.run(500).values(4), expected);
  }
}

TEST_P(later_avr, the_watchdog_interrupts_first_if_asked_to) {
  const auto setup = compile(R"(
  ISR(WDT_vect) { PINB = 1; ++v[1]; }
  int main(void) {
    if (MCUSR & _BV(WDRF)) { MCUSR = 0; wdt_disable(); v[2] = 1; return 0; }
    const uint8_t setting = _BV(WDIE) | _BV(WDP3) | v[0] << WDE;
    DDRB = 1; WDTCSR = _BV(WDCE) | _BV(WDE); WDTCSR = setting;
    set_sleep_mode(SLEEP_MODE_PWR_DOWN); sei(); for (;;) sleep_mode();
  })");
  // WDP3 alone stands for 512K cycles of 128 kHz.
  EXPECT_THAT(bare_avr(setup, {0}).run(13'000'000).gaps("B0"), ElementsAre(4'096'000, 4'096'000));
  EXPECT_THAT(bare_avr(setup, {1}).run(13'000'000).values(3), ElementsAre(1, 1, 1));
}

TEST_P(later_avr, a_timer_triggers_the_adc_and_stands_still_without_power) {
  bare_avr chip{compile(R"(
  #include <avr/power.h>
  ISR(ADC_vect) { ++v[0]; TIFR0 = _BV(TOV0); }
  int main(void) {
    ADCSRB = _BV(ADTS2); ADCSRA = _BV(ADEN) | _BV(ADATE) | _BV(ADIE) | 2;
    TCCR0B = 2; sei(); wait(5 * 2048 + 1024);
    power_timer0_disable(); v[1] = TCNT0; wait(10000);
    v[2] = v[0]; power_timer0_enable(); v[3] = TCNT0;
    for (;;);
  })")};
  EXPECT_EQ(chip.run(22'000)[2], 5);
  EXPECT_NEAR(chip[3], chip[1], 1);
  EXPECT_EQ(chip.run(3 * 2048)[0], 8);
}

TEST_P(later_avr, clkpr_slows_the_cpu_and_timers_but_only_when_unlocked) {
  const auto setup = compile(R"(
  #include <avr/power.h>
  int main(void) {
    const uint8_t power = v[0];
    if (v[1]) { CLKPR = _BV(CLKPCE); wait(8); CLKPR = power; }
    else clock_prescale_set(power);
    DDRB = 3;
    asm volatile("sbi %0, 0\n cbi %0, 0" :: "I"(_SFR_IO_ADDR(PORTB)));
    TCCR0B = 1; TIMSK0 = _BV(TOIE0); sei(); for (;;) sleep_mode();
  }
  ISR(TIMER0_OVF_vect) { PINB = 2; })");
  for (unsigned power = 0; power <= 8; ++power) {
    bare_avr chip{setup, {power, 0}};
    EXPECT_THAT(chip.run(1050 << power).gaps("B0"), ElementsAre(2 << power));
    EXPECT_THAT(chip.gaps("B1"), ::testing::AllOf(Each(256 << power), ::testing::Not(IsEmpty())));
  }
  EXPECT_THAT(bare_avr(setup, {3, 1}).run(1000).gaps("B0"), ElementsAre(2));
}

}  // namespace
}  // namespace lcdvp::testing
