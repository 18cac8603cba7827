// A 4-bit driver that does nothing between words but read the busy flag. It always reads it as
// often, so that it runs the same instructions with no display.
#include <avr/io.h>
#include <util/delay.h>

#include "../../../platform/demos/hello/hd66712.h"

// On port B. DB4 to DB7 are PD4 to PD7.
#define RS _BV(PB0)
#define RW _BV(PB1)
#define E _BV(PB2)

enum { polls = 16 };

static uint8_t strobe(void) {
  PORTB |= E;
  _delay_us(0.35);  // tDDR, and with the next two instructions PWEH
  const uint8_t pins = PIND;
  PORTB &= ~E;
  _delay_us(0.25);
  return pins;
}

static void write_word(uint8_t rs, uint8_t word) {
  PORTB = rs;
  DDRD = 0xF0;
  PORTD = word & 0xF0;
  strobe();
  PORTD = word << 4;
  strobe();

  DDRD = 0;
  PORTD = 0;
  PORTB = RW;
  for (uint8_t poll = 0; poll < (uint8_t)polls; ++poll) {
    strobe();
    strobe();
  }
}

void hd66712_init(void) {
  DDRB = RS | RW | E;
  DDRD = 0xF0;
  _delay_ms(40);
  PORTD = 0x20;
  strobe();
  _delay_us(100);
  write_word(0, 0x28);
  write_word(0, 0x0C);
}

void hd66712_move_to(uint8_t row, uint8_t column) { write_word(0, 0x80 | row << 6 | column); }

void hd66712_put(uint8_t code) { write_word(RS, code); }
