// Uses every function, type, field and macro in reference.md.
#include <lcdvp/lcdvp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, __LINE__)

static void check(bool holds, int line) {
  if (holds) return;
  fprintf(stderr, "every_name.c:%d: the check fails; the last error is \"%s\"\n", line,
          lcdvp_error());
  exit(1);
}

static bool is(const char* text, const char* expected) {
  return text != NULL && strcmp(text, expected) == 0;
}

static bool has(const char* text, const char* part) {
  return text != NULL && strstr(text, part) != NULL;
}

static lcdvp_device* started(const char* board, int64_t* now) {
  const uint16_t start_up[] = {0x38, 0x0C};
  lcdvp_device* lcd = lcdvp_open(board, NULL);
  CHECK(lcd != NULL);
  *now = 0;
  CHECK(lcdvp_write_words(lcd, now, true, false, start_up, 2) >= 0);
  return lcd;
}

static int register_of(lcdvp_device* lcd, int64_t now, const char* name) {
  int value = -1;
  CHECK(lcdvp_state(lcd, now, name, &value) >= 0);
  return value;
}

static void a_device_describes_itself(void) {
  const char* settings[] = {"bus=68-4", "corner=slow", "vcc=4.5V", NULL};
  lcdvp_device* lcd = lcdvp_open("hd66712-16x2", settings);
  const lcdvp_info* info = lcdvp_describe(lcd);
  CHECK(is(info->board, "hd66712-16x2") && is(info->chip, "hd66712") && is(info->bus, "68-4"));
  CHECK(info->data_lines == 4 && info->word_bits == 8 && info->chips == 1);
  CHECK((info->pins & LCDVP_DB) == 0xF && (info->pins & LCDVP_RESET_N) != 0);
  CHECK((info->pins & (LCDVP_WR_N | LCDVP_RD_N | LCDVP_SCL | LCDVP_SDA | LCDVP_SOD)) == 0);
  CHECK(info->reset_pulse == 10 * LCDVP_MS);
  CHECK(lcdvp_set_reset(lcd, 0, true) >= 0 && lcdvp_describe(lcd)->ready_at == LCDVP_NEVER);
  CHECK(lcdvp_set_reset(lcd, 10 * LCDVP_MS, false) >= 0);
  // The chip is then busy for 410 clocks of 190 kHz.
  CHECK(lcdvp_describe(lcd)->ready_at / (100 * LCDVP_US) == 121);
  CHECK(lcdvp_shift(lcd, 20 * LCDVP_MS, true) == -1 && strlen(lcdvp_error()) > 0);
  lcdvp_close(lcd);

  CHECK(lcdvp_open("no-such-board", NULL) == NULL && has(lcdvp_error(), "no-such-board"));
  lcdvp_close(NULL);
}

static void words_reach_the_glass(void) {
  int64_t now;
  lcdvp_device* lcd = started("hd44780-16x2", &now);
  size_t count = 0, size = 0;
  uint16_t words[2];
  const uint16_t* codes = lcdvp_encode(lcd, "¥1", &count);
  CHECK(count == 2 && codes[0] == 0x5C && codes[1] == '1');
  memcpy(words, codes, sizeof words);
  CHECK(lcdvp_write_words(lcd, &now, true, true, words, 2) >= 0);
  // Each of the first three words takes 37 us.
  CHECK(now > 111 * LCDVP_US && now < 140 * LCDVP_US);
  CHECK(is(lcdvp_text(lcd, now), "¥1              \n                \n"));
  CHECK(lcdvp_read(lcd, now += 100 * LCDVP_US, false) == 2);
  CHECK(lcdvp_write(lcd, now += 100 * LCDVP_US, false, 0x80) >= 0);
  memset(words, 0, sizeof words);
  CHECK(lcdvp_read_words(lcd, &now, true, true, words, 2) >= 0);
  CHECK(words[0] == 0x5C && words[1] == '1');

  now += LCDVP_MS;
  CHECK(register_of(lcd, now, "AC") == 2);
  CHECK(has(lcdvp_snapshot(lcd, now), "\"dots\""));
  int width = 0, height = 0, small_width = 0, small_height = 0;
  const uint8_t lit = lcdvp_picture(lcd, now, 2, &width, &height)[1];
  CHECK(lcdvp_adjust(lcd, now, "backlight", 0) >= 0);
  CHECK(lcdvp_picture(lcd, now, 1, &small_width, &small_height)[1] < lit);
  CHECK(small_width > 80 && width == 2 * small_width && height == 2 * small_height);
  CHECK(memcmp(lcdvp_png(lcd, now, 0, &size), "\x89PNG", 4) == 0 && size > 100);
  CHECK(lcdvp_adjust(lcd, now, "vcc", 3.3) >= 0 && lcdvp_adjust(lcd, now, "v0", -1.2) >= 0);
  CHECK(lcdvp_adjust(lcd, now, "temperature", 30) >= 0);
  CHECK(lcdvp_adjust(lcd, now, "volume", 11) == -1);

  CHECK(lcdvp_inject_fault(lcd, "busy") >= 0 && lcdvp_read(lcd, now += LCDVP_MS, false) == 0x82);
  CHECK(lcdvp_clear_faults(lcd) >= 0 && lcdvp_read(lcd, now += LCDVP_MS, false) == 0x02);
  CHECK(lcdvp_passed(lcd, now, true) == 1);

  lcdvp_device* twin = lcdvp_open("hd44780-16x2", NULL);
  const uint8_t* saved = lcdvp_save(lcd, now, &size);
  CHECK(lcdvp_load(twin, saved, size - 1) == -1 && lcdvp_load(twin, saved, size) == now);
  CHECK(has(lcdvp_text(twin, now), "¥1 "));
  lcdvp_close(twin);
  lcdvp_close(lcd);

  lcd = started("hd66712-16x2", &now);
  CHECK(lcdvp_adjust(lcd, now, "contrast", 11000) >= 0);
  lcdvp_close(lcd);
}

static void cycles_choose_between_two_chips(void) {
  lcdvp_device* lcd = lcdvp_open("hd44780-40x4", NULL);
  CHECK(lcdvp_describe(lcd)->chips == 2 && (lcdvp_describe(lcd)->pins & LCDVP_E2) != 0);
  CHECK(lcdvp_select_chips(lcd, 3) >= 0 && lcdvp_write(lcd, 0, false, 0x85) >= 0);
  CHECK(lcdvp_select_chips(lcd, 2) >= 0 && lcdvp_write(lcd, LCDVP_MS, true, 'A') >= 0);
  CHECK(register_of(lcd, 2 * LCDVP_MS, "AC") == 5 && register_of(lcd, 2 * LCDVP_MS, "U2_AC") == 6);
  lcdvp_close(lcd);
}

static void serial_bits_read_the_keys(void) {
  lcdvp_device* lcd = lcdvp_open("hd66726-16x5", NULL);
  int64_t now = 10 * LCDVP_MS;
  uint32_t answer = 0;
  CHECK(lcdvp_pin_named(lcd, "cs") == LCDVP_CS_N && lcdvp_pin_named(lcd, "scl") == LCDVP_SCL);
  CHECK(lcdvp_set_key(lcd, 0, 1, 4, true) >= 0 && lcdvp_select(lcd, now, true) >= 0);
  for (int bit = 23; bit >= 0; --bit) {
    answer = answer << 1 | (uint32_t)lcdvp_shift(lcd, now += 10 * LCDVP_US, 0x710000 >> bit & 1);
  }
  CHECK(lcdvp_select(lcd, now + LCDVP_US, false) >= 0 && answer == 0xFF0010);
  lcdvp_close(lcd);
}

static lcdvp_levels driving(uint32_t driven, uint32_t high) {
  const lcdvp_levels levels = {.high = high, .driven = driven, .unknown = 0};
  return levels;
}

// An HD44780U at 5 V has a tDDR of 160 ns.
static void pins_have_their_read_delay(void) {
  const uint32_t control = LCDVP_RS | LCDVP_RW | LCDVP_E, all = control | 0xFF;
  const int64_t read_at = LCDVP_MS, valid_at = read_at + 160 * LCDVP_NS;
  lcdvp_levels chip = {0, 0, 0};
  lcdvp_device* lcd = lcdvp_open("hd44780-16x2", NULL);
  CHECK(lcdvp_pin_named(lcd, "rs") == LCDVP_RS && lcdvp_pin_named(lcd, "LCD_EN") == LCDVP_E);
  CHECK(lcdvp_pin_named(lcd, "db7") == 0x80 && lcdvp_pin_named(lcd, "db") == 0xFF);
  CHECK(lcdvp_set_pins(lcd, 0, driving(all, 0x85)) >= 0);
  CHECK(lcdvp_set_pins(lcd, LCDVP_US, driving(all, 0x85 | LCDVP_E)) >= 0);
  CHECK(lcdvp_set_pins(lcd, 2 * LCDVP_US, driving(all, 0x85)) >= 0);
  CHECK(lcdvp_set_pins(lcd, 3 * LCDVP_US, driving(control, LCDVP_RW)) >= 0);
  CHECK(lcdvp_set_pins(lcd, read_at, driving(control, LCDVP_RW | LCDVP_E)) >= 0);
  CHECK(lcdvp_get_pins(lcd, read_at, &chip) == valid_at && chip.unknown == 0xFF);
  CHECK(lcdvp_get_pins(lcd, valid_at, &chip) == LCDVP_NEVER);
  CHECK(chip.driven == 0xFF && chip.high == 5 && chip.unknown == 0);
  CHECK(lcdvp_passed(lcd, valid_at, true) == 1);
  lcdvp_close(lcd);

  // Here the data lines have pull-ups, which give way.
  const uint32_t weak = 0xFF;
  lcd = lcdvp_open("hd44780-16x2", NULL);
  chip = driving(0, 0);
  CHECK(lcdvp_follow_wires(lcd, 0, driving(all, LCDVP_RW | 0xFF), weak, &chip) == LCDVP_NEVER);
  lcdvp_levels wires = driving(all, LCDVP_RW | LCDVP_E | 0xFF);
  int64_t now = read_at;
  for (int call = 0; call < 10 && now != LCDVP_NEVER; ++call) {
    const lcdvp_levels before = chip;
    const int64_t next = lcdvp_follow_wires(lcd, now, wires, weak, &chip);
    wires.high = (wires.high & control) | (chip.high & chip.driven) | (0xFF & ~chip.driven);
    wires.unknown = chip.unknown;
    if (memcmp(&before, &chip, sizeof chip) == 0) now = next;
  }
  CHECK(now == LCDVP_NEVER && chip.driven == 0xFF && chip.high == 0 && chip.unknown == 0);
  CHECK(lcdvp_passed(lcd, 2 * LCDVP_MS, true) == 1);
  lcdvp_close(lcd);
}

static void locate(void* context, char* where, size_t size) {
  snprintf(where, size, "main.c:%d", *(const int*)context);
}

static void the_verdict_names_the_rule_and_the_place(void) {
  int64_t now;
  int line = 42;
  lcdvp_device* lcd = started("hd44780-16x2", &now);
  CHECK(lcdvp_set_locator(lcd, locate, &line) >= 0);
  CHECK(lcdvp_write(lcd, LCDVP_MS, false, 0x01) >= 0);
  CHECK(lcdvp_write(lcd, 1100 * LCDVP_US, true, 'A') >= 0);
  CHECK(lcdvp_write(lcd, 1200 * LCDVP_US, true, 'B') >= 0);
  line = 43;
  CHECK(lcdvp_waive(lcd, "write-while-busy@1ms..2ms") >= 0);
  CHECK(lcdvp_write(lcd, 1300 * LCDVP_US, true, 'C') >= 0);
  CHECK(lcdvp_set_locator(lcd, NULL, NULL) >= 0);
  now = 10 * LCDVP_MS;
  CHECK(lcdvp_passed(lcd, now, false) == 0);
  CHECK(lcdvp_violation_count(lcd) == 2 && lcdvp_error_count(lcd) == 2);

  const lcdvp_violation* broken = lcdvp_violation_at(lcd, 0);
  CHECK(is(broken->rule, "write-while-busy") && is(broken->severity, "error"));
  CHECK(is(broken->symbol, "") && is(broken->where, "main.c:42") && has(broken->source, "Table 6"));
  CHECK(broken->time == 1100 * LCDVP_US && broken->count == 2 && !broken->waived);
  CHECK(has(broken->message, "clear display") && has(broken->text, broken->message));
  CHECK(has(broken->text, broken->requirement) && has(broken->text, broken->advice));
  CHECK(lcdvp_violation_at(lcd, 1)->waived && lcdvp_violation_at(lcd, 2) == NULL);

  CHECK(has(lcdvp_report(lcd, now, "text"), "[write-while-busy]"));
  CHECK(has(lcdvp_report(lcd, now, "json"), "\"main.c:42\""));
  CHECK(has(lcdvp_report(lcd, now, "junit"), "<testsuite"));
  lcdvp_close(lcd);
}

int main(void) {
  a_device_describes_itself();
  words_reach_the_glass();
  cycles_choose_between_two_chips();
  serial_bits_read_the_keys();
  pins_have_their_read_delay();
  the_verdict_names_the_rule_and_the_place();
  return 0;
}
