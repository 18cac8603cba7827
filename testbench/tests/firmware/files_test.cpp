// Firmware files as people have them, with their pins named or found.
#include <random>

#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

class firmware_files : public firmware_test {
 protected:
  void objcopy(const words& arguments) const {
    ASSERT_EQ(execute(words{"avr-objcopy", "-Oihex"} + arguments).status, 0);
  }
  std::string refusal(const words& arguments) const {
    const outcome result = lcdvp(words{"run"} + arguments);
    EXPECT_EQ(result.status, 2) << result.out;
    return result.err;
  }

  /// Builds a driver for an ATmega2560, whose `pins` are RS, R/W, E and then the data lines.
  void build_driver(const words& pins, bool polls, const std::string& text = "Volume: 10") const {
    std::string table;
    for (const std::string& pin : pins)
      table += "{&PORT" + pin.substr(1, 1) + ", 1 << " + pin[2] + "},";
    build("static const struct { volatile uint8_t* port; uint8_t mask; } pins[] = {" + table +
              "};\n"
              "enum { lines = sizeof pins / sizeof *pins - 3, polls = " +
              (polls ? "1" : "0") +
              " };\n"
              "const char* text = \"" +
              text + "\";" + R"(
    static void set(int pin, int offset, int high) {
      if (high) pins[pin].port[offset] |= pins[pin].mask; else pins[pin].port[offset] &= ~pins[pin].mask;
    }
    static int pulse(void) {
      set(2, 0, 1); _delay_us(1);
      int top = pins[lines + 2].port[-2] & pins[lines + 2].mask;
      set(2, 0, 0); _delay_us(1);
      return top;
    }
    static void out(uint8_t word) {
      for (int i = 0; i < lines; ++i) { set(3 + i, 0, word >> (8 - lines + i) & 1); set(3 + i, -1, 1); }
      pulse();
    }
    static void send(int rs, uint8_t word) {
      set(1, 0, 0); set(0, 0, rs); out(word);
      if (lines == 4) out(word << 4);
      if (!polls) { _delay_ms(3); return; }
      for (int i = 0; i < lines; ++i) { set(3 + i, -1, 0); set(3 + i, 0, 1); }
      set(0, 0, 0); set(1, 0, 1);
      for (int busy = 1; busy;) { busy = pulse(); if (lines == 4) pulse(); }
      DDRB |= 0x80; PINB = 0x80;  // An LED blinks meanwhile.
    }
    int main(void) {
      for (int i = 0; i < 3; ++i) set(i, -1, 1);
      for (int i = 0; i < 3; ++i) { out(0x30); _delay_ms(5); }
      if (lines == 4) { out(0x20); _delay_ms(1); }
      send(0, lines == 4 ? 0x28 : 0x38); send(0, 0x0C); send(0, 0x01); send(0, 0x06);
      if (*text != '1') send(0, 0xC0);
      while (*text) send(1, *text++);
    })",
          {"-w"}, "atmega2560");
  }

  static std::string option_for(const words& pins, bool polls) {
    std::string text = "rs=" + pins[0] + (polls ? ",rw=" + pins[1] : "") + ",e=" + pins[2];
    for (std::size_t at = 3; at < pins.size(); ++at)
      text += ",d" + std::to_string(8 + at - pins.size()) + '=' + pins[at];
    return text;
  }
};

const std::string from_eeprom = R"(#include <avr/eeprom.h>
  EEMEM char stored[] = "Stored";
  int main(void) { hd66712_init(); for (int i = 0; i < 6; ++i) hd66712_put(eeprom_read_byte((uint8_t*)stored + i)); })";

TEST_F(firmware_files, intel_hex_runs_with_its_eeprom_file) {
  build(from_eeprom);
  objcopy({"-R.eeprom", "main.elf", "main.hex"});
  objcopy({"-j.eeprom", "--change-section-lma", ".eeprom=0", "main.elf", "main.eep"});
  objcopy({"-j.eeprom", "main.elf", "high.eep"});
  objcopy({"main.elf", "whole.hex"});
  write("raw.bin", "Binary");
  write("empty.eep", ":00000001FF\r\n");
  EXPECT_EQ(row(run(0, {"--eeprom", "main.eep"}, "main.hex"), 1), "Stored");
  EXPECT_EQ(row(run(0, {"--eeprom", "high.eep"}, "main.hex"), 1), "Stored");
  EXPECT_EQ(row(run(0, {}, "whole.hex"), 1), "Stored");
  EXPECT_EQ(row(run(0, {"--eeprom", "raw.bin"}), 1), "Binary");
  EXPECT_EQ(row(run(0, {"--eeprom", "empty.eep"}), 1), "Stored");
  write("large.bin", std::string(1025, 'x'));
  EXPECT_THAT(refusal({"main.hex", "--eeprom", "large.bin"}), HasSubstr("1025 bytes of EEPROM"));
  EXPECT_THAT(refusal({"main.hex", "--eeprom", "main.eep", "--json", "main.eep"}),
              HasSubstr("is an input"));
}

TEST_F(firmware_files, intel_hex_is_read_as_tools_and_editors_save_it) {
  build(from_eeprom);
  objcopy({"main.elf", "main.hex"});
  std::string lower = read("main.hex");
  for (char& each : lower) each = static_cast<char>(std::tolower(each));
  write("saved.txt", "\xEF\xBB\xBF; version 1\n\n" + lower + "\n\x1A");
  EXPECT_EQ(row(run(0, {}, "saved.txt"), 1), "Stored");
}

TEST_F(firmware_files, damaged_intel_hex_is_refused_by_line) {
  const std::pair<std::string, std::string> files[] = {
      {":02000000FFCF31\n:00000001FF", "a.hex:1: the record's checksum"},
      {":02000000FFCF30\n", "cut off"},
      {":02000000FFCF30\n:0100010000FE\n:00000001FF", "a.hex:2: address 0001 is given twice"},
      {":02000004FFFFFC\n:02FFFF00FFCF32\n:00000001FF", "beyond 4 GiB"},
      {":02800000FFCFB0\n:00000001FF", "32770 bytes of flash"},
      {":00000001FF", "no code"},
      {":02000000FFCF30" + std::string(32 << 20, '\n'), "limited to 32 MiB"}};
  for (const auto& [text, cause] : files) {
    write("a.hex", text);
    EXPECT_THAT(refusal({"a.hex"}), HasSubstr(cause));
  }
}

TEST_F(firmware_files, the_mcu_comes_from_an_elf_file_and_is_asked_for_with_intel_hex) {
  build(from_eeprom, {}, "atmega1284p");
  EXPECT_EQ(row(run(0), 1), "Stored");
  objcopy({"main.elf", "main.hex"});
  EXPECT_THAT(refusal({"main.hex"}), AllOf(HasSubstr("0x40ff"), HasSubstr("atmega1284")));
  EXPECT_EQ(row(run(0, {"--mcu", "atmega1284p"}, "main.hex"), 1), "Stored");
}

// The Arduino core's own tables say which port pin each number is.
TEST_F(firmware_files, arduino_pin_numbers_are_those_of_the_arduino_core) {
  const std::tuple<std::string, std::string, int, int> boards[] = {
      {"standard", "atmega328p", 20, 6},
      {"mega", "atmega2560", 70, 16},
      {"leonardo", "atmega32u4", 31, 12}};
  for (const auto& [variant, mcu, digital, analog] : boards) {
    std::string order;
    std::string steps = "wait 5ms\n";
    for (int place = 0; place < digital + analog; ++place) {
      const std::string name =
          place < digital ? std::to_string(place) : 'A' + std::to_string(place - digital);
      order += name + ',';
      steps += "expect pin " + name + " 1\nwait 10ms\n";
    }
    write("main.cpp",
          "#define ARDUINO_MAIN\n#include <Arduino.h>\n#include <util/delay.h>\n"
          "const uint8_t order[] = {" +
              order + R"(};
      int main() { for (uint8_t pin : order) {
        volatile uint8_t* port = portOutputRegister(digitalPinToPort(pin));
        *port = digitalPinToBitMask(pin); _delay_ms(10); *port = 0; } })");
    compile_for(mcu, {"-std=gnu++11", "-w", std::string{"-I" LCDVP_ARDUINO_DIR "/cores/arduino"},
                      "-I" LCDVP_ARDUINO_DIR "/variants/" + variant, "main.cpp", "-omain.elf"});
    write("s.scenario", steps + "wait 0");
    run(0, {"--scenario", "s.scenario", "--waive", "no-activity", "--waive", "not-initialised"});
  }
}

TEST_F(firmware_files, one_pin_under_two_names_is_refused) {
  build(from_eeprom);
  EXPECT_THAT(refusal({"main.elf", "--pins", "rs=12,e=PB4,d4=5,d5=4,d6=3,d7=2"}),
              HasSubstr("PB4 is used twice"));
}

TEST_F(firmware_files, auto_finds_any_wiring_on_four_or_eight_lines) {
  words pins;
  for (const std::string port : {"PA", "PC", "PH", "PL"}) {
    for (const char bit : {'0', '1', '2', '3', '4', '5', '6', '7'}) pins.push_back(port + bit);
  }
  std::mt19937 random{14};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  for (int round = 0; round < 8; ++round) {
    std::shuffle(pins.begin(), pins.end(), random);
    const words chosen{pins.begin(), pins.begin() + (round % 2 == 0 ? 7 : 11)};
    const bool polls = round % 4 >= 2;
    build_driver(chosen, polls);
    const outcome result = lcdvp({"run", "main.elf", "--pins", "auto", "--board", "hd44780-16x2",
                                  "--strict", "--expect-text", "2=Volume: 10"});
    EXPECT_EQ(result.status, 0) << result.out << result.err;
    EXPECT_THAT(result.out, HasSubstr("--pins " + option_for(chosen, polls) + '\n'));
  }
}

TEST_F(firmware_files, auto_runs_until_a_late_start_up_has_shown_its_text) {
  build(
      R"(int main(void) { _delay_ms(1500); hd66712_init(); hd66712_print("Volume: 10"); for (;;); })");
  EXPECT_EQ(row(run(0, {"--pins", "auto"}), 1), "Volume: 10");
}

// DB6 and DB7 never rise, so they cannot be told from each other or from R/W.
TEST_F(firmware_files, auto_lists_the_candidates_if_it_is_not_sure) {
  const words pins{"PC0", "PC1", "PC2", "PA0", "PA2", "PA1", "PA3", "PA5", "PA4", "PA6", "PA7"};
  build_driver(pins, /*polls=*/false, "A 2 3");
  EXPECT_THAT(refusal({"main.elf", "--pins", "auto"}),
              AllOf(HasSubstr("not sure"), HasSubstr(option_for(pins, false))));
}

TEST_F(firmware_files, auto_says_what_it_saw_instead_of_a_start_up) {
  build("int main(void) { DDRB = 255; for (;;) { ++PORTB; _delay_us(50); } }");
  EXPECT_THAT(refusal({"main.elf", "--pins", "auto"}),
              AllOf(HasSubstr("it pulsed PB0, PB1"), ::testing::Not(HasSubstr("--eeprom"))));
  objcopy({"main.elf", "main.hex"});
  EXPECT_THAT(refusal({"main.hex", "--pins", "auto"}), HasSubstr("give --eeprom"));
  build(
      R"(int main(void) { TWCR = 0xA4; while (!(TWCR & 0x80)); TWDR = 0x3F << 1; TWCR = 0x84; for (;;); })");
  EXPECT_THAT(refusal({"main.elf", "--pins", "auto"}), HasSubstr("--backpack 3f"));
}

}  // namespace
}  // namespace lcdvp::testing
