// The HD66712's address counter, reads, busy flag and serial framing.
#include "hd66712_rig.hpp"

namespace lcdvp::test {
namespace {

using hd66712_ram = on_each_bus;
INSTANTIATE_TEST_SUITE_P(, hd66712_ram, on_each_bus::buses(), on_each_bus::name);

TEST_P(hd66712_ram, all_three_rams_hold_whole_bytes_and_wrap) {
  hd66712_rig lcd{on_bus(GetParam())};
  lcd.choose_width();
  const auto contents = [](int size) {
    words bytes;
    for (int index = 0; index < size; ++index) bytes.push_back((index * 37 + size) & 0xFF);
    return bytes;
  };
  const auto select = [&](int size) {
    size == 16 ? lcd.extended({0x70}) : lcd.cmd({std::uint16_t(size == 64 ? 0x40 : 0x80)});
  };
  lcd.function_set(0x8);
  for (const int size : {80, 64, 16}) {
    select(size);
    lcd.data(contents(size));
    EXPECT_EQ(lcd.status(), 0);
  }
  for (const int size : {80, 64, 16}) {
    select(size);
    EXPECT_EQ(lcd.read(size), contents(size));
  }
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66712_ram, reads_follow_the_entry_mode_and_a_cursor_shift) {
  hd66712_rig lcd{on_bus(GetParam())};
  lcd.start();
  lcd.print("ABCD");
  lcd.cmd({0x04, 0x10});
  EXPECT_THAT(lcd.read(3), ElementsAre('D', 'C', 'B'));
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66712_ram, a_read_after_a_write_is_a_dummy) {
  hd66712_rig lcd{on_bus(GetParam())};
  lcd.start();
  lcd.print("ABCD");
  lcd.cmd({0x80});
  lcd.print("x");
  EXPECT_THAT(lcd.read(3), ElementsAre('x', 'C', 'D'));
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

// The expected values are from Set DD RAM Address.
TEST(hd66712_address, the_counter_visits_each_modes_map_in_both_directions) {
  struct mode {
    words setting;
    words starts;
  };
  for (const mode& each : std::vector<mode>{{{0x30}, {0x00}},
                                            {{0x38}, {0x00, 0x40}},
                                            {{0x34, 0x09, 0x30}, {0x00, 0x20, 0x40, 0x60}}}) {
    words map;
    for (const std::uint16_t start : each.starts) {
      for (std::size_t place = 0; place < 80 / each.starts.size(); ++place) {
        map.push_back(start + place);
      }
    }
    hd66712_rig lcd;
    lcd.cmd(each.setting);
    for (const std::uint16_t address : map) {
      EXPECT_EQ(lcd.status(), address);
      lcd.cmd({0x14});
    }
    for (auto address = map.rbegin(); address != map.rend(); ++address) {
      lcd.cmd({0x10});
      EXPECT_EQ(lcd.status(), *address);
    }
  }
}

TEST(hd66712_address, the_extended_page_leaves_the_ordinary_registers_alone) {
  hd66712_rig lcd;
  lcd.start();
  lcd.print("AB");
  lcd.cmd({0x3C, 0x08, 0x18, 0x80});
  EXPECT_EQ(lcd.text()[0], "AB");
  EXPECT_EQ(lcd.status(), 2);
  lcd.cmd({0x04});
  lcd.print("C");
  EXPECT_EQ(lcd.status(), 1);
  lcd.cmd({0x02});
  EXPECT_EQ(lcd.status(), 0);
  lcd.cmd({0x01});
  EXPECT_EQ(lcd.text()[0], "");
}

// Returns the status as it is `time` after `access`.
template <class Access>
std::uint16_t status_after(const words& setting, Access access, picoseconds time) {
  hd66712_rig lcd;
  lcd.cmd(setting);
  access(lcd);
  lcd.next_cycle_at(lcd.now() + time);
  return lcd.status();
}

// The expected values are from Table 12 and its note 3.
TEST(hd66712_busy, every_instruction_takes_its_clocks_in_both_pages_and_in_low_power) {
  const std::pair<words, int> modes[] = {{{0x38}, 1}, {{0x3C}, 1},       {{0x3D, 0x38}, 2},
                                         {{0x3D}, 2}, {{0x35, 0x30}, 4}, {{0x35}, 4}};
  for (const auto& [setting, divider] : modes) {
    for (const std::uint16_t code : {0x01, 0x02, 0x03, 0x06, 0x08, 0x10, 0x38, 0x40, 0x80}) {
      const picoseconds time = typical_clocks((code < 4 ? 410 : 10) * divider);
      const auto send = [code](rig& lcd) { lcd.cmd({code}); };
      EXPECT_EQ(status_after(setting, send, time - 1ns) >> 7, 1) << code << " / " << divider;
      EXPECT_EQ(status_after(setting, send, time + 1ns) >> 7, 0) << code << " / " << divider;
    }
  }
}

// The expected values are from Figure 17.
TEST(hd66712_busy, the_address_moves_tadd_after_the_flag_falls) {
  for (const bool write : {false, true}) {
    const auto access = [write](rig& lcd) { write ? lcd.print("A") : void(lcd.read()); };
    EXPECT_EQ(status_after({0x85}, access, typical_clocks(10) - 1ns), 0x85);
    EXPECT_EQ(status_after({0x85}, access, typical_clocks(10) + 1ns), 0x05);
    EXPECT_EQ(status_after({0x85}, access, typical_clocks(11.5) - 1ns), 0x05);
    EXPECT_EQ(status_after({0x85}, access, typical_clocks(11.5) + 1ns), 0x06);
  }
}

TEST(hd66712_busy, a_write_within_tadd_goes_to_the_new_address) {
  hd66712_rig lcd;
  lcd.start();
  lcd.print("A");
  lcd.next_cycle_at(lcd.now() + typical_clocks(10.5));
  lcd.print("B");
  EXPECT_EQ(lcd.text()[0], "AB");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

// The expected values are from Table 12, note 2.
TEST(hd66712_busy, times_follow_the_clock) {
  board module = text_only();
  module.fosc = 300_kHz;
  hd66712_rig lcd{module};
  lcd.cmd({0x06});
  lcd.next_cycle_at(lcd.now() + 33us);
  EXPECT_EQ(lcd.status(), 0x80);
  EXPECT_EQ(lcd.status(), 0x00);
}

class hd66712_serial : public testing::Test {
 protected:
  hd66712_serial() {
    lcd.start();
    lcd.wait_until_ready();
  }

  /// Clocks in a string of 0 and 1, and returns the output. A - means no output.
  std::string clock(std::string_view bits, picoseconds period = 10us) {
    std::string out;
    for (const char level : bits) {
      if (level == ' ') continue;
      lcd.wait(period);
      const std::optional<bool> sent = lcd.chip().shift(lcd.now(), level == '1');
      out += !sent ? '-' : *sent ? '1' : '0';
    }
    return out;
  }

  hd66712_rig lcd{on_bus(bus_kind::serial)};
};

TEST_F(hd66712_serial, a_write_is_two_padded_nibbles_from_d0) {
  clock("11111010 1000 0000 0010 0000  1111 0000 0110 0000");
  EXPECT_EQ(lcd.text()[0], "Ao");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_F(hd66712_serial, a_read_is_eight_bits_from_d0) {
  lcd.print("Ao");
  lcd.cmd({0x80});
  EXPECT_EQ(clock("11111110"), "--------");
  EXPECT_EQ(clock("00000000"), "10000010");
  lcd.wait(50us);
  EXPECT_EQ(clock("00000000"), "11110110");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_F(hd66712_serial, a_start_byte_needs_no_chip_select) {
  clock("11111010 1000 0000 0010 0000  11111100");
  EXPECT_EQ(clock("00000000"), "10000000");
  clock("11111010 0100 0000 0010 0000");
  EXPECT_EQ(lcd.text()[0], "AB");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_F(hd66712_serial, chip_select_drops_an_unfinished_word) {
  clock("11111010 1000 0000 0010 000");
  lcd.chip().select(lcd.now(), false);
  lcd.print("B");
  EXPECT_EQ(lcd.text()[0], "B");
}

// A word of 16 bits at 2.4 us outlasts the 37.04 us of the word before; at 2.3 us it does not.
TEST_F(hd66712_serial, a_word_is_judged_at_its_last_bit) {
  clock("11111010 1000 0000 0010 0000  0100 0000 0010 0000", 2400ns);
  EXPECT_THAT(lcd.fired(), IsEmpty());
  clock("1100 0000 0010 0000", 2300ns);
  EXPECT_THAT(lcd.fired(), ElementsAre("write-while-busy"));
  EXPECT_EQ(lcd.text()[0], "AB");
}

TEST_F(hd66712_serial, a_frame_without_a_start_byte_is_lost) {
  lcd.shift({0x00, 0x00});
  EXPECT_THAT(lcd.fired(), IsEmpty());
  lcd.shift({0x7A, 0x80, 0x20});
  EXPECT_THAT(lcd.fired(), ElementsAre("serial-framing:start byte"));
  EXPECT_EQ(lcd.text()[0], "");
}

TEST_F(hd66712_serial, the_fixed_bits_must_be_zero) {
  lcd.shift({0xFA, 0xF0, 0xF0});
  EXPECT_THAT(lcd.fired(), IsEmpty());
  lcd.shift({0xFB});
  lcd.shift({0xFA, 0x81, 0x20});
  EXPECT_THAT(lcd.fired(), ElementsAre("serial-framing:start byte", "serial-framing:padding"));
}

TEST(hd66712_trace, names_a_word_by_the_current_page) {
  hd66712_rig lcd;
  strings meanings;
  lcd.trace([&](const access& word) { meanings.push_back(word.meaning); });
  lcd.cmd({0x0D, 0x3E, 0x09});
  lcd.print("A");
  lcd.status();
  EXPECT_THAT(
      meanings,
      ElementsAre("display on/off control D=1 C=0 B=1", "function set DL=1 N=1 RE=1 BE=1 LP=0",
                  "extension function set FW=0 B/W=0 NW=1", "DDRAM[00] 'A'", "status BF=0 AC=01"));
}

}  // namespace
}  // namespace lcdvp::test
