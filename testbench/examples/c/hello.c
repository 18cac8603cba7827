// Writes to a display from C, and then writes once too soon.
#include <lcdvp/lcdvp.h>
#include <stdio.h>

int main(void) {
  const char* settings[] = {"bus=68-4", NULL};
  lcdvp_device* lcd = lcdvp_open("hd44780-16x2", settings);
  if (lcd == NULL) {
    fprintf(stderr, "%s\n", lcdvp_error());
    return 2;
  }
  const uint16_t start_up[] = {0x28, 0x0C}, text[] = {'H', 'i', '!'};
  int64_t now = 0;
  lcdvp_write(lcd, now, false, 0x2);  // One cycle chooses the 4-bit bus.
  lcdvp_write_words(lcd, &now, true, false, start_up, 2);
  lcdvp_write_words(lcd, &now, true, true, text, 2);
  lcdvp_write_words(lcd, &now, false, true, text + 2, 1);

  printf("%.2s\n", lcdvp_text(lcd, now));
  for (int64_t index = 0; index < lcdvp_violation_count(lcd); ++index) {
    puts(lcdvp_violation_at(lcd, index)->rule);
  }
  lcdvp_close(lcd);
  return 0;
}
