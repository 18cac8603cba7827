// player SCRIPT BOARD SETTING...: plays the plainest statements of a bus script through the C
// interface, and prints the JSON report. It writes glass.png, and to the file `answers` the bytes
// of each message, or EE if its address is not acknowledged.
#include <lcdvp/lcdvp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char* script;
static int line;
static int64_t now;
static bool paced = true;
static FILE* answers;

static void locate(void* context, char* where, size_t size) {
  (void)context;
  snprintf(where, size, "%s:%d", script, line);
}

static int pulse_reset(lcdvp_device* lcd) {
  if (lcdvp_set_reset(lcd, now, true) != 0) return -1;
  now += lcdvp_describe(lcd)->reset_pulse;
  if (lcdvp_set_reset(lcd, now, false) != 0) return -1;
  if (lcdvp_describe(lcd)->ready_at > now) now = lcdvp_describe(lcd)->ready_at;
  return 0;
}

static int write_words(lcdvp_device* lcd, bool rs, char* rest) {
  uint16_t words[8];
  size_t count = 0;
  while (*rest != '\n' && count < 8) words[count++] = (uint16_t)strtol(rest, &rest, 16);
  return lcdvp_write_words(lcd, &now, paced, rs, words, count);
}

static int shift_frame(lcdvp_device* lcd, int64_t period, uint8_t* bytes, size_t count) {
  if (lcdvp_select(lcd, now, true) != 0) return -1;
  for (size_t bit = 0; bit < 8 * count; ++bit) {
    uint8_t* byte = &bytes[bit / 8];
    *byte = (uint8_t)(*byte << 1 | lcdvp_shift(lcd, now += period, *byte >= 0x80));
  }
  return lcdvp_select(lcd, now, false) == 0 ? 1 : -1;
}

// The line has the period in nanoseconds, an I2C message's address byte, and the data.
static int send_message(lcdvp_device* lcd, bool is_i2c, char* rest) {
  const int64_t period = strtol(rest, &rest, 10) * LCDVP_NS;
  const unsigned first = is_i2c ? (unsigned)strtol(rest, &rest, 16) : 0;
  uint8_t bytes[16];
  size_t count = 0;
  while (*rest != '\n' && count < 16) bytes[count++] = (uint8_t)strtol(rest, &rest, 16);
  const int answered = !is_i2c ? shift_frame(lcd, period, bytes, count)
                       : first % 2 != 0
                           ? lcdvp_i2c_read(lcd, &now, period, first / 2, bytes, count)
                           : lcdvp_i2c_write(lcd, &now, period, first / 2, bytes, count);
  if (answered == 0) fprintf(answers, "%d ", 0xEE);
  for (size_t at = 0; answered == 1 && at < count; ++at) fprintf(answers, "%d ", bytes[at]);
  return answered < 0 ? -1 : 0;
}

static bool save_picture(lcdvp_device* lcd) {
  size_t size = 0;
  const uint8_t* bytes = lcdvp_png(lcd, now, 8, &size);
  FILE* file = bytes != NULL ? fopen("glass.png", "wb") : NULL;
  return file != NULL && fwrite(bytes, 1, size, file) == size && fclose(file) == 0;
}

static int play(lcdvp_device* lcd, const char* verb, char* rest) {
  if (strcmp(verb, "cmd") == 0) return write_words(lcd, false, rest);
  if (strcmp(verb, "data") == 0) return write_words(lcd, true, rest);
  if (strcmp(verb, "reset") == 0) return pulse_reset(lcd);
  if (strcmp(verb, "fault") == 0) return lcdvp_inject_fault(lcd, strtok(rest, "\n"));
  if (strcmp(verb, "i2c") == 0 || strcmp(verb, "spi") == 0)
    return send_message(lcd, verb[0] == 'i', rest);
  const long number = strtol(rest, &rest, 10);
  uint16_t words[8];
  if (strcmp(verb, "status") == 0) return lcdvp_read_words(lcd, &now, paced, false, words, number);
  if (strcmp(verb, "read") == 0) return lcdvp_read_words(lcd, &now, paced, true, words, number);
  if (strcmp(verb, "select") == 0) return lcdvp_select_chips(lcd, number);
  if (strcmp(verb, "press") == 0) return lcdvp_set_key(lcd, now, (int)number, atoi(rest), true);
  if (strcmp(verb, "pace") == 0) paced = strstr(rest, "auto") != NULL;
  if (strcmp(verb, "wait") == 0) now += number * LCDVP_US;
  return 0;
}

int main(int argc, char* argv[]) {
  if (argc < 3) return 2;
  script = argv[1];
  FILE* file = fopen(script, "r");
  answers = fopen("answers", "w");
  lcdvp_device* lcd = lcdvp_open(argv[2], (const char* const*)argv + 3);
  bool good = file != NULL && answers != NULL && lcdvp_set_locator(lcd, locate, NULL) == 0;
  for (char text[100], verb[10]; good && fgets(text, sizeof text, file) != NULL;) {
    ++line;
    good = sscanf(text, "%9s", verb) == 1 && play(lcd, verb, text + strlen(verb)) == 0;
  }
  const char* report = good ? lcdvp_report(lcd, now, "json") : NULL;
  fputs(report != NULL ? report : lcdvp_error(), stdout);
  good = report != NULL && save_picture(lcd);
  lcdvp_close(lcd);
  return good ? 0 : 2;
}
