// threads BOARD_FILE: several threads use devices of their own at once. ThreadSanitizer judges.
#include <lcdvp/lcdvp.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { thread_count = 4 };

static const char* board_file;

static bool use(const char* board, const char* setting) {
  const char* const settings[] = {setting, "faults=cut:COM3", NULL};
  lcdvp_device* lcd = lcdvp_open(board, settings);
  if (lcd == NULL) return false;
  int64_t now = 0;
  const uint16_t words[] = {0x38, 0x0C, 0x01};
  const uint8_t bytes[] = {0x08, 0x3C, 0x38};
  size_t size = 0;
  bool good = lcdvp_waive(lcd, "bad-address:CGRAM") == 0;
  if (strcmp(setting, "backpack=27") == 0) {
    good = good && lcdvp_i2c_write(lcd, &now, 10 * LCDVP_US, 0x27, bytes, 3) == 1;
  } else {
    good = good && lcdvp_write_words(lcd, &now, false, false, words, 3) == 0;
    lcdvp_encode(lcd, "A\u6771", &size);
  }
  const uint8_t* state = lcdvp_save(lcd, now, &size);
  good = good && lcdvp_load(lcd, state, size) >= 0 && lcdvp_png(lcd, now, 1, &size) != NULL;
  const char* const formats[] = {"text", "json", "junit"};
  for (int each = 0; each < 3; ++each) good = good && lcdvp_report(lcd, now, formats[each]) != NULL;
  lcdvp_close(lcd);
  return good;
}

// Returns null, or else its argument after a failure.
static void* work(void* name) {
  const char* const boards[] = {board_file,     "hd66704-16x2", "hd66712-16x2",
                                "hd66726-16x5", "hd66730-6x2",  "hd66751-128x128"};
  bool good = use(board_file, "backpack=27");
  for (int each = 0; each < 6; ++each) good = good && use(boards[each], "corner=slow");
  if (!good) puts(lcdvp_error());
  const bool has_own_error = lcdvp_open(name, NULL) == NULL && strstr(lcdvp_error(), name) != NULL;
  return good && has_own_error ? NULL : name;
}

int main(int argc, char* argv[]) {
  if (argc != 2) return 2;
  board_file = argv[1];
  char names[thread_count][8] = {"none-a", "none-b", "none-c", "none-d"};
  pthread_t threads[thread_count];
  for (int each = 0; each < thread_count; ++each)
    pthread_create(&threads[each], NULL, work, names[each]);
  int failures = 0;
  for (int each = 0; each < thread_count; ++each) {
    void* failed = NULL;
    pthread_join(threads[each], &failed);
    failures += failed != NULL;
  }
  return failures;
}
