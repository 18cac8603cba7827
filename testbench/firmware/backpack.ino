// An I2C backpack on the Wire library, driven the way that Arduino libraries drive it.
#include <Arduino.h>
#include <Wire.h>

constexpr uint8_t address = 0x27;
constexpr uint8_t pin_rs = 0x01, pin_rw = 0x02, pin_e = 0x04, backlight = 0x08;

void set_port(uint8_t pins) {
  Wire.beginTransmission(address);
  Wire.write(pins | backlight);
  Wire.endTransmission();
}

void strobe(uint8_t pins) {
  set_port(pins);
  set_port(pins | pin_e);
  set_port(pins);
}

void send(uint8_t value, uint8_t rs) {
  strobe((value & 0xF0) | rs);
  strobe(value << 4 | rs);
}

uint8_t read_status() {
  uint8_t status = 0;
  set_port(0xF0 | pin_rw);
  for (int half = 0; half < 2; ++half) {
    set_port(0xF0 | pin_rw | pin_e);
    Wire.requestFrom(address, uint8_t{1});
    status = status << 4 | Wire.read() >> 4;
    set_port(0xF0 | pin_rw);
  }
  return status;
}

void setup() {
  Serial.begin(115200);
  Wire.begin();
  delay(50);
  set_port(0);
  for (int attempt = 0; attempt < 3; ++attempt) {
    strobe(0x30);
    delay(5);
  }
  strobe(0x20);
  send(0x28, 0);
  send(0x0C, 0);
  send(0x01, 0);
  while (read_status() & 0x80) {
  }
  for (const char* letter = "by I2C"; *letter != 0; ++letter) send(*letter, pin_rs);
  Serial.print("address ");
  Serial.println(read_status());
}

void loop() {}
