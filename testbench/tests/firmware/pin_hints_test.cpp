// The hints that need the firmware's pins, each with near misses that must not give it.
#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

// A test's own source begins at line 100. The data are on PORTD, and R/W is PC2.
const std::string hooked_driver = R"(#include <avr/interrupt.h>
#include <util/delay.h>
#ifndef RS
#define RS C, 0
#endif
#ifndef E
#define E C, 1
#endif
#define SET_(port, bit, high) do { DDR##port |= 1 << bit; if (high) PORT##port |= 1 << bit; else PORT##port &= ~(1 << bit); } while (0)
#define SET(...) SET_(__VA_ARGS__)
static void (*volatile between_halves)(void), (*volatile before_strobe)(void), (*volatile in_strobe)(void);
static void once(void (*volatile* hook)(void)) { void (*call)(void) = *hook; *hook = 0; if (call) call(); }
static void strobe(void) { once(&before_strobe); SET(E, 1); once(&in_strobe); _delay_us(1); SET(E, 0); _delay_us(80); }
static void send(uint8_t rs, uint8_t word) {
  SET(RS, rs);
#ifdef WIDE
  PORTD = word; strobe();
#else
  PORTD = (PORTD & 15) | (word & 0xF0); strobe(); once(&between_halves);
  PORTD = (PORTD & 15) | word << 4; strobe();
#endif
}
static void print(const char* text) { while (*text) send(1, *text++); }
static void start(void) {
  SET(E, 0); SET(RS, 0); _delay_ms(20);
#ifdef WIDE
  DDRD = 0xFF; for (int i = 0; i < 4; ++i) { send(0, 0x38); _delay_ms(5); }
#else
  DDRD |= 0xF0; for (int i = 0; i < 4; ++i) { PORTD = i < 3 ? 0x30 : 0x20; strobe(); _delay_ms(5); }
  send(0, 0x28);
#endif
  send(0, 0x0C); send(0, 0x01); _delay_ms(3); send(0, 0x06);
}
static void interrupt_now(void) { TCNT0 = 0; TIFR0 = 7; TIMSK0 = 1; TCCR0B = 1; sei(); while (TIMSK0) {} }
#line 100
)";

class hints_of_pins : public firmware_test {
 protected:
  nlohmann::json hints_of(const std::string& source, const words& flags = {},
                          const std::string& pins = "rs=PC0,e=PC1") const {
    write("main.c", hooked_driver + source);
    compile_for("atmega328p", words{"-gdwarf-2", "-w", "main.c", "-omain.elf"} + flags);
    return hints_on({"--pins", pins + ",d4=PD4,d5=PD5,d6=PD6,d7=PD7"});
  }
  nlohmann::json hints_on(const words& options) const {
    return lcdvp(words{"run", "main.elf", "--board", "hd44780-16x2", "--time", "0.2s", "--json",
                       "-"} +
                 options)
        .report()["runs"][0]["hints"];
  }
  static words names_in(const nlohmann::json& hints) {
    words names;
    for (const auto& each : hints) names.push_back(each["hint"]);
    return names;
  }
  /// All that the hint says, with its places; empty if it is not given.
  static std::string text_of(const nlohmann::json& hints, const char* name) {
    for (const auto& each : hints) {
      if (each["hint"] == name) return each.dump();
    }
    return {};
  }
};

std::string greets_around(const std::string& statements) {
  return "int main(void) { start(); print(\"one\");\n" + statements +
         "\nsend(0, 0xC0); print(\"two\"); for (;;); }";
}

TEST_F(hints_of_pins, pin_taken_names_the_unit_the_pin_and_the_line_that_took_it) {
  struct theft {
    const char *flag, *pins, *enabling, *message;
  };
  for (const theft& each :
       {theft{"-DRS=D,1", "rs=PD1,e=PC1", "UCSR0B = 1 << TXEN0;", "USART0 has taken PD1 (rs)"},
        {"-DE=D,0", "rs=PC0,e=PD0", "UCSR0B = 1 << RXEN0;", "USART0 has taken PD0 (e)"},
        {"-DRS=B,4", "rs=PB4,e=PC1", "DDRB |= 4; SPCR = 0x50;", "the SPI unit has taken PB4 (rs)"},
        {"-DE=C,5", "rs=PC0,e=PC5", "TWCR = 1 << TWEN;", "the TWI unit has taken PC5 (e)"},
        {"-DNOTHING", "rs=PC0,e=PC1", "OCR0A = 128; TCCR0A = 0x83; TCCR0B = 3;",
         "Timer0 has taken PD6 (d6)"}}) {
    EXPECT_THAT(
        text_of(hints_of(greets_around(each.enabling), {each.flag}, each.pins), "pin-taken"),
        AllOf(HasSubstr(each.message), HasSubstr("main.c:101")));
  }
}

TEST_F(hints_of_pins, pin_taken_spares_other_pins_and_a_unit_that_is_on_only_between_words) {
  EXPECT_THAT(hints_of(greets_around("UCSR0B = 0x18; TWCR = 1 << TWEN; DDRB = 4; SPCR = 0x50;")),
              IsEmpty());
  EXPECT_THAT(hints_of(greets_around("UCSR0B = 1 << TXEN0; UDR0 = 'x'; _delay_ms(1); UCSR0B = 0;"),
                       {"-DRS=D,1"}, "rs=PD1,e=PC1"),
              IsEmpty());
}

TEST_F(hints_of_pins, pin_taken_spares_a_backpack_on_the_spi_unit) {
  hints_of(
      R"(static void port(uint8_t pins) { SPDR = pins; while (!(SPSR & 0x80)); PORTB |= 4; PORTB &= ~4; _delay_us(1); }
    int main(void) { SPCR = 0x51; DDRB = 0x2C; PORTB |= 0x20; PORTB &= ~0x28;
      for (uint8_t pins = 0; pins < 200; ++pins) port(pins);
      for (;;); })");
  const auto hints = hints_on({"--backpack", "74hc595", "--pins", "sda=PB3,scl=PB5,latch=PB2"});
  EXPECT_THAT(names_in(hints), Not(Contains("pin-taken")));
}

const std::string moves_the_cursor =
    "ISR(TIMER0_OVF_vect) { send(0, 0x85); send(0, 0x86); TIMSK0 = 0; }\n";

TEST_F(hints_of_pins, shared_bus_gives_both_places_wherever_the_word_was_cut) {
  for (const char* hook : {"between_halves", "before_strobe", "in_strobe"}) {
    const std::string source = moves_the_cursor + "int main(void) { start(); " + hook +
                               " = interrupt_now;\n print(\"Hello\"); for (;;); }";
    EXPECT_THAT(text_of(hints_of(source), "shared-bus"),
                AllOf(HasSubstr("main.c:100"), HasSubstr("main.c:102 (main)")))
        << hook;
    if (std::string_view{hook} == "between_halves") continue;
    EXPECT_THAT(names_in(hints_of(source, {"-DWIDE"}, "rs=PC0,e=PC1,d0=PD0,d1=PD1,d2=PD2,d3=PD3")),
                Contains("shared-bus"))
        << hook;
  }
}

TEST_F(hints_of_pins, shared_bus_spares_a_handler_that_writes_between_words_or_alone) {
  EXPECT_THAT(
      hints_of(moves_the_cursor + greets_around("interrupt_now(); print(\"x\"); interrupt_now();")),
      IsEmpty());
  EXPECT_THAT(hints_of(R"(ISR(TIMER0_OVF_vect) { send(0, 0x80); print("Tick"); TIMSK0 = 0; }
    int main(void) { start(); for (;;) { interrupt_now(); _delay_ms(50); } })"),
              IsEmpty());
}

TEST_F(hints_of_pins,
       shared_bus_spares_a_handler_that_leaves_the_display_alone_or_finishes_a_word) {
  EXPECT_THAT(hints_of("ISR(TIMER0_OVF_vect) { PORTD ^= 1; TIMSK0 = 0; }\n" +
                       greets_around("between_halves = interrupt_now;")),
              IsEmpty());
  EXPECT_THAT(
      hints_of("ISR(TIMER0_OVF_vect) { PORTD = 0x10; strobe(); print(\"BC\"); TIMSK0 = 0; }\n" +
               greets_around("PORTD = 0x40; strobe(); interrupt_now();")),
      IsEmpty());
}

TEST_F(hints_of_pins, shared_bus_comes_in_a_serial_byte_but_not_between_two) {
  const std::string source = R"(static void shift(uint8_t bits, int count) {
      while (count-- != 0) { PORTB = bits >> count & 1; _delay_us(2); PORTB |= 2; _delay_us(2); } }
    static void latch(void) { PORTB |= 4; _delay_us(2); PORTB &= ~4; _delay_us(2); }
    ISR(TIMER0_OVF_vect) { shift(0x80, 8); latch(); TIMSK0 = 0; }
    int main(void) { DDRB = 7; shift(0, BITS); interrupt_now(); shift(0, 8); latch(); for (;;); })";
  const words backpack{"--backpack", "74hc595", "--pins", "sda=PB0,scl=PB1,latch=PB2"};
  hints_of(source, {"-DBITS=3"});
  EXPECT_THAT(names_in(hints_on(backpack)), Contains("shared-bus"));
  hints_of(source, {"-DBITS=8"});
  EXPECT_THAT(names_in(hints_on(backpack)), Not(Contains("shared-bus")));
}

TEST_F(hints_of_pins, shared_bus_is_not_blamed_for_a_half_that_was_left_out) {
  const auto hints = hints_of(
      moves_the_cursor + greets_around("strobe(); send(0, 0x88); print(\"x\"); interrupt_now();"));
  EXPECT_THAT(names_in(hints), Not(Contains("shared-bus")));
}

std::string polls_with(const std::string& during, const std::string& after) {
  return R"(static uint8_t busy(void) { uint8_t flag = 0;
      DDRD = 0; PORTD = 0; PORTC = 4; _delay_us(1); PORTC = 6; _delay_us(1);)" +
         during + "PORTC = 4; _delay_us(1);\n" + after + R"(
      PORTC = 6; _delay_us(1); PORTC = 4; _delay_us(1); PORTC = 0; DDRD = 0xF0; return flag & 0x80; }
    int main(void) { DDRC = 4; start();
      for (const char* c = "Polled"; *c; ++c) { for (int tries = TRIES; busy() && --tries != 0;); send(1, *c); }
      for (;;); })";
}

TEST_F(hints_of_pins, late_sample_points_at_the_read_whether_the_poll_hangs_or_gives_up) {
  const std::string pins = "rs=PC0,e=PC1,rw=PC2";
  for (const auto& [during, tries] :
       {std::pair{"", "-DTRIES=0"}, {"", "-DTRIES=5"}, {"flag = PIND;", "-DTRIES=0"}}) {
    const auto hints = hints_of(polls_with(during, "flag = PIND;"), {tries}, pins);
    EXPECT_THAT(names_in(hints), ElementsAre("late-sample")) << during << tries;
    EXPECT_THAT(text_of(hints, "late-sample"), HasSubstr("main.c:102"));
  }
}

TEST_F(hints_of_pins, late_sample_spares_a_read_in_time_a_dummy_read_and_a_button_on_the_port) {
  for (const auto& [during, after] :
       {std::pair{"flag = PIND;", ""}, {"", ""}, {"flag = PIND;", "GPIOR0 = PIND;"}}) {
    EXPECT_THAT(hints_of(polls_with(during, after), {"-DTRIES=0"}, "rs=PC0,e=PC1,rw=PC2"),
                IsEmpty())
        << during << after;
  }
}

}  // namespace
}  // namespace lcdvp::testing
