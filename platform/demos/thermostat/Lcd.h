// A small Arduino driver for an HD44780 module on the 4-bit bus, with R/W tied low. Every wait
// allows for the slowest oscillator in the datasheet.
#pragma once

#include <Arduino.h>

class Lcd : public Print {  // NOLINT(cppcoreguidelines-virtual-class-destructor)
 public:
  Lcd(uint8_t rs, uint8_t enable, uint8_t db4, uint8_t db5, uint8_t db6, uint8_t db7)
      : rs_(rs), enable_(enable), data_{db4, db5, db6, db7} {}

  // The start-up of the HD44780U's Figure 24.
  void begin() {
    pinMode(rs_, OUTPUT);
    pinMode(enable_, OUTPUT);
    for (const uint8_t pin : data_) pinMode(pin, OUTPUT);
    delay(50);
    for (uint8_t i = 0; i < 3; ++i) {
      sendNibble(3);
      delay(5);
    }
    sendNibble(2);
    delayMicroseconds(instructionMicroseconds);
    send(LOW, 0x28);  // 4 bits, 2 lines
    send(LOW, 0x08);  // display off
    send(LOW, 0x01);  // clear
    delay(4);
    send(LOW, 0x06);  // increment
    send(LOW, 0x0C);  // display on
  }

  void setCursor(uint8_t column, uint8_t row) { send(LOW, 0x80 | row << 6 | column); }

  // Call setCursor afterwards.
  void createChar(uint8_t code, const uint8_t rows[8]) {
    send(LOW, 0x40 | code << 3);
    for (uint8_t row = 0; row < 8; ++row) send(HIGH, rows[row]);
  }

  size_t write(uint8_t code) override {
    send(HIGH, code);
    return 1;
  }

 private:
  static const unsigned instructionMicroseconds = 85;

  void send(uint8_t rs, uint8_t word) {
    digitalWrite(rs_, rs);
    sendNibble(word >> 4);
    sendNibble(word);
    delayMicroseconds(instructionMicroseconds);
  }

  // A call of digitalWrite takes longer than any of the bus's limits.
  void sendNibble(uint8_t nibble) {
    for (uint8_t bit = 0; bit < 4; ++bit) digitalWrite(data_[bit], nibble >> bit & 1);
    digitalWrite(enable_, HIGH);
    digitalWrite(enable_, LOW);
  }

  uint8_t rs_;
  uint8_t enable_;
  uint8_t data_[4];
};
