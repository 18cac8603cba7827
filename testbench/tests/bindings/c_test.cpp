// The C interface. The figures are those of the datasheets at 5 V.
#include <gmock/gmock.h>
#include <lcdvp/lcdvp.h>

#include <thread>

#include <lcdvp/device.hpp>

namespace {

using testing::HasSubstr;
using testing::StartsWith;

class c_interface : public testing::Test {
 protected:
  void TearDown() override { lcdvp_close(lcd); }

  void reopen(const char* board, const char* setting = nullptr) {
    const char* const settings[] = {setting, nullptr};
    lcdvp_close(lcd);
    lcd = lcdvp_open(board, settings);
    ASSERT_NE(lcd, nullptr) << lcdvp_error();
  }
  void write(bool rs, const std::vector<std::uint16_t>& words) {
    ASSERT_EQ(lcdvp_write_words(lcd, &now, true, rs, words.data(), words.size()), 0);
  }
  int state(const char* name) {
    int value = -1;
    EXPECT_EQ(lcdvp_state(lcd, now, name, &value), 0) << lcdvp_error();
    return value;
  }

  lcdvp_device* lcd = lcdvp_open("hd44780-16x2", nullptr);
  std::int64_t now = 0;
};

TEST_F(c_interface, cycles_show_text_and_the_busy_flag_lasts_37_us) {
  lcdvp_write(lcd, 0, false, 0x38);
  lcdvp_write(lcd, 50 * LCDVP_US, false, 0x0C);
  lcdvp_write(lcd, 100 * LCDVP_US, true, 'A');
  EXPECT_EQ(lcdvp_read(lcd, 136 * LCDVP_US, false) & 0x80, 0x80);
  EXPECT_EQ(lcdvp_read(lcd, now = 150 * LCDVP_US, false), 0x01);
  EXPECT_EQ(lcdvp_text(lcd, now), "A" + std::string(15, ' ') + '\n' + std::string(16, ' ') + '\n');
  EXPECT_EQ(state("AC"), 1);
  EXPECT_EQ(lcdvp_passed(lcd, now, true), 1);
}

TEST_F(c_interface, serial_bits_make_an_instruction) {
  reopen("hd66712-16x2", "bus=serial");
  lcdvp_select(lcd, now, true);
  // The start byte is followed by the halves of "display on", each with its lowest bit first.
  for (const char bit : std::string_view{"111110000011000000000000"}) {
    EXPECT_EQ(lcdvp_shift(lcd, now += LCDVP_US, bit == '1'), 1);
  }
  lcdvp_select(lcd, now += LCDVP_US, false);
  EXPECT_EQ(state("D"), 1);
}

TEST_F(c_interface, a_read_by_pins_is_valid_after_tddr_and_until_tdhr) {
  constexpr std::uint32_t controls = LCDVP_RS | LCDVP_RW | LCDVP_E;
  lcdvp_levels chip{};
  lcdvp_set_pins(lcd, 0, {LCDVP_RW, controls, 0});
  lcdvp_set_pins(lcd, 100 * LCDVP_NS, {LCDVP_RW | LCDVP_E, controls, 0});
  EXPECT_EQ(lcdvp_get_pins(lcd, 100 * LCDVP_NS, &chip), 260 * LCDVP_NS);
  EXPECT_EQ(chip.unknown, 0xFFU);
  EXPECT_EQ(lcdvp_get_pins(lcd, 260 * LCDVP_NS, &chip), LCDVP_NEVER);
  EXPECT_THAT(chip, testing::FieldsAre(0U, 0xFFU, 0U));
  lcdvp_set_pins(lcd, 400 * LCDVP_NS, {LCDVP_RW, controls, 0});
  EXPECT_EQ(lcdvp_get_pins(lcd, 400 * LCDVP_NS, &chip), 405 * LCDVP_NS);
  EXPECT_EQ(lcdvp_violation_count(lcd), 0);

  EXPECT_EQ(lcdvp_set_pins(lcd, 399 * LCDVP_NS, {}), -1);
  EXPECT_THAT(lcdvp_error(), HasSubstr("the pins last moved at 400000 ps"));
}

TEST_F(c_interface, the_reset_pin_resets_the_chip) {
  reopen("hd66712-16x2");
  write(false, {0x0C});
  ASSERT_EQ(state("D"), 1);
  lcdvp_set_pins(lcd, now, {0, LCDVP_RESET_N, 0});
  EXPECT_EQ(lcdvp_describe(lcd)->ready_at, LCDVP_NEVER);
  lcdvp_set_pins(lcd, now += 20 * LCDVP_MS, {LCDVP_RESET_N, LCDVP_RESET_N, 0});
  EXPECT_EQ(state("D"), 0);
}

TEST_F(c_interface, each_repeat_counts_as_an_error_in_one_violation) {
  for (int cycle = 0; cycle < 4; ++cycle) lcdvp_write(lcd, now += LCDVP_US, false, 0x38);
  EXPECT_EQ(lcdvp_passed(lcd, now, false), 0);
  EXPECT_EQ(lcdvp_error_count(lcd), 3);
  ASSERT_EQ(lcdvp_violation_count(lcd), 1);
  EXPECT_STREQ(lcdvp_violation_at(lcd, 0)->rule, "write-while-busy");
  EXPECT_EQ(lcdvp_violation_at(lcd, 0)->time, 2 * LCDVP_US);
  EXPECT_EQ(lcdvp_violation_at(lcd, 1), nullptr);
}

TEST_F(c_interface, its_saved_state_loads_into_a_cpp_device) {
  write(false, {0x38, 0x0C});
  write(true, {'H', 'i'});
  std::size_t size = 0;
  const std::uint8_t* bytes = lcdvp_save(lcd, now, &size);
  lcdvp::device other{lcdvp::boards::hd44780_16x2()};
  other.load({bytes, bytes + size});
  EXPECT_THAT(other.text(lcdvp::picoseconds{now})[0], StartsWith("Hi "));
}

TEST_F(c_interface, a_bad_call_fails_with_a_message) {
  const auto says = [](bool failed, const char* message) {
    EXPECT_TRUE(failed) << message;
    EXPECT_THAT(lcdvp_error(), HasSubstr(message));
  };
  const std::uint16_t wide = 0x100;
  int value = 0;
  says(lcdvp_open(nullptr, nullptr) == nullptr, "the board is NULL");
  says(lcdvp_open("missing.toml", nullptr) == nullptr, "missing.toml");
  says(lcdvp_text(nullptr, 0) == nullptr, "the device is NULL");
  says(lcdvp_text(lcd, -1) == nullptr, "must be from 0 to 79 days");
  says(lcdvp_set_pins(lcd, LCDVP_NEVER, {}) == -1, "must be from 0 to 79 days");
  says(lcdvp_shift(lcd, 0, true) == -1, "the board's bus is 68-8");
  says(lcdvp_write_words(lcd, &now, true, true, &wide, 1) == -1, "does not fit the 8 bits");
  says(lcdvp_write_words(lcd, &now, true, true, nullptr, 1) == -1, "words is NULL");
  says(lcdvp_state(lcd, 0, "ACC", &value) == -1, "did you mean 'AC'");
  says(lcdvp_report(lcd, 0, "xml") == nullptr, "choose from text, json, junit, html");
  EXPECT_EQ(lcdvp_violation_count(lcd), 0);
}

TEST_F(c_interface, each_thread_has_its_own_error) {
  lcdvp_text(nullptr, 0);
  std::thread{[] { EXPECT_STREQ(lcdvp_error(), ""); }}.join();
  EXPECT_STREQ(lcdvp_error(), "the device is NULL");
}

}  // namespace
