// AVR firmware against each kind of backpack, and against a module with two chips.
#include <regex>

#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;
using ::testing::StartsWith;

// Each of the next three defines `open` and `port`, which puts a byte on the expander's pins.
const std::string through_twi = R"(
static void step(uint8_t bits) { TWCR = 0x84 | bits; while (!(TWCR & 0x80)) {} }
static void send(uint8_t byte) { TWDR = byte; step(0); }
static void transfer(uint8_t first, uint8_t byte) {
  step(0x20);
  send(ADDRESS << 1);
  if (MCP) send(first);
  send(byte);
  TWCR = 0x94;
  while (TWCR & 0x10) {}
}
static void port(uint8_t pins) { transfer(0x0A, pins); }
static void open(void) { TWBR = DIVIDER; transfer(0x00, 0); }
)";

// A master that never drives a wire high, and stops if it gets no acknowledgement.
const std::string through_two_wires = R"(
static void wire(uint8_t bit, int high) { if (high) DDRD &= ~bit; else DDRD |= bit; _delay_us(4); }
static uint8_t clock(int bit) {
  wire(8, bit);
  wire(16, 1);
  while (!(PIND & 16)) {}
  const uint8_t level = PIND >> 3 & 1;
  wire(16, 0);
  return level;
}
static uint8_t exchange(uint8_t byte) {
  for (int n = 0; n < 8; ++n) byte = byte << 1 | clock(byte & 0x80);
  return byte;
}
static uint8_t transfer(int reads, uint8_t byte) {
  wire(8, 0);
  wire(16, 0);
  exchange(ADDRESS << 1 | reads);
  while (clock(1)) {}
  byte = exchange(byte);
  clock(1);
  wire(8, 0);
  wire(16, 1);
  wire(8, 1);
  return byte;
}
static void port(uint8_t pins) { transfer(0, pins); }
static void open(void) {
  while (transfer(1, 0xFF) != 0xF7) {}  // The backlight's pin reads low.
  port(0);
}
)";

const std::string through_spi = R"(
static void port(uint8_t pins) {
  PORTB &= ~4;
  SPDR = pins;
  while (!(SPSR & 0x80)) {}
  PORTB |= 4;
}
static void open(void) { DDRB = 0x2C; SPCR = 0x50 | MODE << 2; }
)";

// The macros RS, E, BL and DATA give the wiring.
const std::string greeter = R"(
static void nibble(uint8_t value, uint8_t pins) {
  pins |= DATA(value) | BL;
  port(pins & ~E);
  port(pins);
  port(pins & ~E);
}
static void put(uint8_t byte, uint8_t pins) {
  nibble(byte >> 4, pins);
  nibble(byte & 15, pins);
  _delay_ms(3);
}
int main(void) {
  open();
  for (int n = 0; n < 4; ++n) { nibble(n < 3 ? 3 : 2, E); _delay_ms(5); }
  put(0x28, E);
  put(0x0C, E);
  put(0x01, E);
  put('o', RS | (E & 4));
  put('k', RS | E);
  for (;;) {}
})";

const words usual_pcf8574{"-DRS=1",         "-DE=4",          "-DBL=8",
                          "-DDATA(n)=n<<4", "-DADDRESS=0x27", "-DMCP=0"};
const words usual_mcp23008{"-DRS=2",         "-DE=4",          "-DBL=128",
                           "-DDATA(n)=n<<3", "-DADDRESS=0x20", "-DMCP=1"};
const words usual_hc595{"-DRS=2", "-DE=4", "-DBL=128",
                        "-DDATA(n)=(n&1)<<6|(n&2)<<4|(n&4)<<2|(n&8)"};
const words on_spi_pins{"--backpack", "74hc595", "--pins", "sda=PB3,scl=PB5,latch=PB2"};

class backpacks : public firmware_test {
 protected:
  void build_greeter(const std::string& master, const words& macros) const {
    write("main.c", "#include <avr/io.h>\n#include <util/delay.h>\n" + master + greeter);
    compile_for("atmega328p", words{"-std=gnu11", "-gdwarf-2", "main.c", "-omain.elf"} + macros);
  }

  nlohmann::json greet(int status, const words& options,
                       const std::string& board = "hd44780-16x2") const {
    return run(status, words{"--board", board, "--time", "200ms"} + options);
  }

  void expect_clean_greeting(const words& options) const {
    const auto report = greet(0, options);
    EXPECT_EQ(row(report, 1), "ok");
    EXPECT_THAT(report.at("violations"), IsEmpty());
    EXPECT_TRUE(is_lit(report));
  }

  static bool is_lit(const nlohmann::json& report) {
    return report.at("snapshots").back().at("backlight");
  }

  std::string refusal(const words& options) const {
    const outcome result = lcdvp(words{"run", "main.elf"} + options);
    EXPECT_EQ(result.status, 2);
    return result.err;
  }
};

// SCL is 16 MHz / (16 + 2 × TWBR): 100 kHz for 72, 400 kHz for 12, and 421 kHz for 11.
TEST_F(backpacks, a_pcf8574_warns_above_100_khz_and_fails_above_400_khz) {
  build_greeter(through_twi, usual_pcf8574 + words{"-DDIVIDER=72"});
  expect_clean_greeting({"--backpack", "27"});

  for (const auto& [divider, rule] : {std::pair{"71", "backpack-clock"},
                                      {"12", "backpack-clock"},
                                      {"11", "backpack-overclocked"}}) {
    build_greeter(through_twi, usual_pcf8574 + words{std::string{"-DDIVIDER="} + divider});
    const auto report = greet(1, {"--backpack", "27"});
    ASSERT_THAT(report.at("violations"), SizeIs(1)) << divider;
    EXPECT_EQ(report.at("violations").at(0).at("rule"), rule);
    EXPECT_EQ(row(report, 1), "ok");
  }
}

TEST_F(backpacks, an_mcp23008_takes_1_mhz_at_5_volts) {
  build_greeter(through_twi, usual_mcp23008 + words{"-DDIVIDER=0"});
  expect_clean_greeting({"--backpack", "mcp23008:20"});
  EXPECT_THAT(
      violation(greet(1, {"--backpack", "mcp23008", "--set", "vcc=3.3V"}), "backpack-overclocked")
          .at("requirement"),
      HasSubstr("400 kHz"));
}

TEST_F(backpacks, firmware_that_moves_the_two_wires_writes_and_reads_the_port) {
  build_greeter(through_two_wires, usual_pcf8574);
  expect_clean_greeting({"--backpack", "27", "--pins", "sda=PD3,scl=PD4"});
  EXPECT_THAT(violation(greet(1, {"--backpack", "26", "--pins", "sda=PD3,scl=PD4"}), "no-activity")
                  .at("message"),
              HasSubstr("the backpack is at 26"));
}

TEST_F(backpacks, a_74hc595_on_the_spi_unit_warns_of_a_mode_that_moves_data_with_the_clock) {
  for (const char* mode : {"-DMODE=0", "-DMODE=3"}) {
    build_greeter(through_spi, usual_hc595 + words{mode});
    expect_clean_greeting(on_spi_pins);
  }
  build_greeter(through_spi, usual_hc595 + words{"-DMODE=1"});
  EXPECT_EQ(violation(greet(1, on_spi_pins), "backpack-race").at("symbol"), "SER");
}

TEST_F(backpacks, the_backlight_follows_its_pin_in_either_polarity) {
  build_greeter(through_twi, {"-DRS=64", "-DE=4", "-DBL=0", "-DDATA(n)=(n&3)|(n&12)<<1",
                              "-DADDRESS=0x3F", "-DMCP=0", "-DDIVIDER=72"});
  const std::string wiring = "rs=P6,rw=P5,e=P2,d4=P0,d5=P1,d6=P3,d7=P4";
  expect_clean_greeting({"--backpack", "3F", "--backpack-pins", wiring});
  expect_clean_greeting({"--backpack", "3F", "--backpack-pins", wiring + ",bl_n=P7"});
  EXPECT_FALSE(is_lit(greet(0, {"--backpack", "3F", "--backpack-pins", wiring + ",bl=P7"})));
}

TEST_F(backpacks, e2_in_the_place_of_rw_reaches_the_second_chip) {
  build_greeter(through_twi, {"-DRS=1", "-DE=6", "-DBL=8", "-DDATA(n)=n<<4", "-DADDRESS=0x27",
                              "-DMCP=0", "-DDIVIDER=72"});
  const std::string wiring = "rs=P0,e=P2,e2=P1,d4=P4,d5=P5,d6=P6,d7=P7,bl=P3";
  const auto report = greet(0, {"--backpack", "27", "--backpack-pins", wiring}, "hd44780-40x4");
  EXPECT_EQ(row(report, 1), "ok");
  EXPECT_EQ(row(report, 3), "k");
  EXPECT_THAT(report.at("violations"), IsEmpty());

  EXPECT_THAT(refusal({"--backpack", "27", "--backpack-pins", wiring}), HasSubstr("only one"));
  const outcome without = lcdvp({"run", "main.elf", "--board", "hd44780-40x4", "--backpack", "27"});
  EXPECT_THAT(without.out + without.err, HasSubstr("--backpack-pins " + wiring));
}

TEST_F(backpacks, e2_and_bl_work_on_port_pins_too) {
  build_greeter(R"(static void port(uint8_t pins) { PORTD = pins; _delay_us(1); }
                   static void open(void) { DDRD = 0xFF; })",
                {"-DRS=1", "-DE=6", "-DBL=8", "-DDATA(n)=n<<4"});
  const std::string pins = "rs=PD0,e=PD2,d4=PD4,d5=PD5,d6=PD6,d7=PD7";
  const auto report = greet(0, {"--pins", pins + ",e2=PD1,bl=PD3"}, "hd44780-40x4");
  EXPECT_EQ(row(report, 1), "ok");
  EXPECT_EQ(row(report, 3), "k");
  EXPECT_TRUE(is_lit(report));
  EXPECT_FALSE(is_lit(greet(0, {"--pins", pins + ",bl_n=PD3"})));
  EXPECT_FALSE(is_lit(greet(0, {"--pins", pins + ",bl=PB0"})));

  EXPECT_THAT(refusal({"--pins", pins + ",e2=PD1"}), HasSubstr("only one"));
  const outcome without = lcdvp({"run", "main.elf", "--board", "hd44780-40x4", "--pins", pins});
  EXPECT_THAT(without.out + without.err, HasSubstr("no e2"));
}

TEST_F(backpacks, rs_and_e_in_one_byte_is_one_warning_at_the_line_that_called_wire) {
  write("racing.ino", R"(#include <Arduino.h>
  #include <Wire.h>
  void nibble(uint8_t pins) {
    Wire.beginTransmission(0x27);
    Wire.write(pins | 4);
    Wire.write(pins);
    Wire.endTransmission();
    delay(5);
  }
  void put(uint8_t byte, uint8_t rs) { nibble((byte & 0xF0) | rs); nibble(byte << 4 | rs); }
  void setup() {
    Wire.begin();
    nibble(0x30); nibble(0x30); nibble(0x30); nibble(0x20);
    put(0x28, 0); put(0x01, 0);
    put('o', 1);
    put(0x0C, 0);
    put('k', 1);
  }
  void loop() {})");
  const std::string wire = LCDVP_ARDUINO_DIR "/libraries/Wire/src";
  build_sketch("racing.ino", {"-I" + wire, wire + "/Wire.cpp", wire + "/utility/twi.c",
                              LCDVP_ARDUINO_DIR "/cores/arduino/new.cpp"});
  const auto report = greet(1, {"--backpack", "27"});
  EXPECT_EQ(row(report, 1), "ok");
  ASSERT_THAT(report.at("violations"), SizeIs(1));
  const auto race = violation(report, "backpack-race");
  EXPECT_EQ(race.at("severity"), "warning");
  EXPECT_EQ(race.at("symbol"), "tAS");
  EXPECT_EQ(race.at("count"), 3);
  EXPECT_EQ(race.at("where"), "racing.ino:7");
  EXPECT_THAT(race.at("callers").get<words>(), Contains(StartsWith("racing.ino:15")));

  greet(0, {"--backpack", "27", "--waive", "backpack-race"});
  greet(0, {"--backpack", "27", "--waive", "bus-timing:tAS"});
}

TEST_F(backpacks, each_chip_with_a_4_bit_bus_lists_and_fires_their_rules) {
  build_greeter(through_twi + R"(__attribute__((constructor)) static void offend(void) {
    _delay_ms(20);
    TWBR = 12; port(0); port(5); port(1);
    TWBR = 2; port(0);
  })",
                usual_pcf8574 + words{"-DDIVIDER=72"});
  for (const std::string board : {"hd44780-16x2", "hd66704-16x2", "hd66712-16x2", "hd66726-16x5"}) {
    const auto report = greet(1, {"--backpack", "27"}, board);
    const std::string listed = lcdvp({"rules", "--chip", board.substr(0, board.find('-'))}).out;
    for (const char* rule : {"backpack-race", "backpack-clock", "backpack-overclocked"}) {
      EXPECT_NO_THROW(violation(report, rule)) << board;
      EXPECT_THAT(listed, HasSubstr(rule)) << board;
    }
  }
}

TEST_F(backpacks, impossible_options_are_refused_with_their_cause) {
  build("int main(void) {}");
  const auto wired = [&](const std::string& wiring) {
    return refusal({"--backpack", "27", "--backpack-pins", wiring + ",d4=P4,d5=P5,d6=P6,d7=P7"});
  };
  EXPECT_THAT(refusal({"--backpack", "mcp23008:38"}), HasSubstr("20 to 27"));
  EXPECT_THAT(refusal({"--backpack", "mcp23017:20"}), HasSubstr("mcp23008"));
  EXPECT_THAT(refusal({"--backpack", "2G"}), HasSubstr("not an address in hex"));
  EXPECT_THAT(refusal({"--backpack", "74hc595:20"}), HasSubstr("no address"));
  EXPECT_THAT(refusal({"--backpack", "74hc595"}), HasSubstr("needs --pins"));
  EXPECT_THAT(refusal({"--backpack", "74hc595", "--pins", "sda=PB3,scl=PB5"}),
              HasSubstr("latch is missing"));
  EXPECT_THAT(refusal({"--backpack", "27", "--pins", "sda=PB3,scl=PB5,rs=PB0"}),
              HasSubstr("--backpack-pins"));
  EXPECT_THAT(refusal({"--backpack-pins", "rs=P0"}), HasSubstr("needs --backpack"));
  EXPECT_THAT(wired("rs=P0"), AllOf(HasSubstr("--backpack-pins"), HasSubstr("e is missing")));
  EXPECT_THAT(wired("rs=P0,e=P8"), HasSubstr("P0 to P7"));
  EXPECT_THAT(wired("rs=P0,e=QA"), HasSubstr("used twice"));
}

TEST_F(backpacks, a_runs_own_vcd_replays_from_the_wires_to_the_expander) {
  struct link {
    std::string master;
    words macros;
    std::string expander;
    words pins;
  };
  const link links[] = {
      {through_twi, usual_pcf8574 + words{"-DDIVIDER=72"}, "27", {}},
      {through_twi, usual_mcp23008 + words{"-DDIVIDER=12"}, "mcp23008:20", {}},
      {through_two_wires, usual_pcf8574, "27", {"--pins", "sda=PD3,scl=PD4"}},
      {through_spi, usual_hc595 + words{"-DMODE=0"}, "74hc595", {"--pins", on_spi_pins.back()}}};
  for (const auto& [master, macros, expander, pins] : links) {
    SCOPED_TRACE(master + expander);
    build_greeter(master, macros);
    const words both{"--board", "hd44780-16x2", "--backpack", expander,        "--strict",
                     "--trace", "--time",       "100ms",      "--expect-text", "1=ok"};
    const outcome ran = lcdvp(words{"run", "main.elf", "--vcd", "own.vcd"} + both + pins);
    const outcome replayed = lcdvp(words{"replay", "own.vcd"} + both);
    EXPECT_EQ(ran.status, 0) << ran.out << ran.err;
    EXPECT_EQ(replayed.status, 0) << replayed.out << replayed.err;
    // The traces have the time of each word, of which a VCD rounds the last digit.
    const auto trace = [](const std::string& out) {
      return std::regex_replace(out.substr(0, out.find("'k'")), std::regex{"\\d us"}, "");
    };
    EXPECT_THAT(ran.out, HasSubstr("'k'"));
    EXPECT_EQ(trace(replayed.out), trace(ran.out));
  }
}

}  // namespace
}  // namespace lcdvp::testing
