// Drives the display as Arduino libraries do: every edge is a call of digitalWrite.
#include <Arduino.h>

class Display : public Print {  // NOLINT(cppcoreguidelines-virtual-class-destructor)
 public:
  void begin() {
    pinMode(rs, OUTPUT);
    pinMode(enable, OUTPUT);
    for (uint8_t bit = 0; bit < 4; ++bit) pinMode(db4 - bit, OUTPUT);
    delay(50);
    for (uint8_t i = 0; i < 3; ++i) {
      nibble(3);
      delayMicroseconds(4500);
    }
    nibble(2);
    command(0x28);
    command(0x0C);
    command(0x06);
  }
  void command(uint8_t code) { send(LOW, code); }
  size_t write(uint8_t code) override {
    send(HIGH, code);
    return 1;
  }

 private:
  enum { rs = 12, enable = 11, db4 = 5 };

  void send(uint8_t level, uint8_t value) {
    digitalWrite(rs, level);
    nibble(value >> 4);
    nibble(value);
  }
  void nibble(uint8_t value) {
    for (uint8_t bit = 0; bit < 4; ++bit) digitalWrite(db4 - bit, value >> bit & 1);
    digitalWrite(enable, HIGH);
    digitalWrite(enable, LOW);
    delayMicroseconds(100);
  }
};

Display lcd;

void setup() {
  lcd.begin();
  lcd.command(0x01);
  delayMicroseconds(1700);  // enough for a clear at the typical clock, but not at the slowest
  lcd.print("up for");
}

void loop() {
  lcd.command(0xC0);
  lcd.print(millis() / 100);
  delay(20);
}
