// Lights Out on an HD66726 over SPI. Each of the 32 keys toggles its lamp and the four beside it,
// and the aim is to put them all out. The CPU sleeps between events. With no key for a while the
// chip sleeps too, until a key takes IRQ* low.
#include <stdbool.h>

#include "demo.h"
#include "hd66726.h"
#include "key_wait.h"
#include "lcdvp_soc.h"

// A lamp has the same bit as its key: 8 * KST + KIN.
enum { rows = 4, columns = 8, keys = rows * columns };
enum { beat_ms = 400, idle_beats = 15, nap_ms = 3000, reminder_beats = 5 };
// The user characters. A lamp has a left and a right half, and `marked` is added for the hint.
enum { dark_lamp = 0, lit_lamp = 2, marked = 4, moon = 8 };
// The icons of hd66726-16x5.
enum { antenna = 0x00, signal_bars = 4, lock = 0x12, battery = 0x1E, charge_bars = 3 };

static uint32_t lamps;
static uint32_t solution;  // The keys that would put the lamps out.
static int level;
static unsigned moves;

static void define_characters(void) {
  static const uint8_t lamp_columns[4][12] = {
      {0x00, 0x3E, 0x41, 0x41, 0x41, 0x41, 0x41, 0x41, 0x41, 0x41, 0x3E, 0x00},
      {0x00, 0x3E, 0x7F, 0x7F, 0x7F, 0x7F, 0x7F, 0x7F, 0x7F, 0x7F, 0x3E, 0x00},
      {0x00, 0x3E, 0x41, 0x41, 0x5D, 0x5D, 0x5D, 0x5D, 0x41, 0x41, 0x3E, 0x00},
      {0x00, 0x3E, 0x7F, 0x7F, 0x63, 0x63, 0x63, 0x63, 0x7F, 0x7F, 0x3E, 0x00},
  };
  static const uint8_t moon_columns[6] = {0x1C, 0x3E, 0x63, 0x41, 0x41, 0x00};
  for (int code = 0; code < moon; ++code) {
    hd66726_define(code, &lamp_columns[code / 2][code % 2 * 6]);
  }
  hd66726_define(moon, moon_columns);
}

// A gauge is a symbol whose bars are at the addresses after its own.
static void draw_gauge(int symbol, int bars, int value) {
  for (int bar = 0; bar <= bars; ++bar) {
    hd66726_set_icon(symbol + bar, bar <= value ? hd66726_on : hd66726_off);
  }
}

static void draw_lamps(uint32_t hint) {
  hd66726_move_to(1, 0);
  for (int key = 0; key < keys; ++key) {
    const int code = (lamps >> key & 1 ? lit_lamp : dark_lamp) + (hint >> key & 1 ? marked : 0);
    hd66726_put(code);
    hd66726_put(code + 1);
  }
}

static void draw_game(int beats_left) {
  char seconds[] = "..s";
  format_number(seconds, 2, (beats_left * beat_ms + 999) / 1000, ' ');
  hd66726_move_to(0, 0);
  hd66726_print("Lights Out  ");
  hd66726_put(moon);
  hd66726_print(seconds);
  draw_lamps(beats_left % 2 == 1 ? solution & -solution : 0);
}

static void toggle(int key) {
  const uint32_t lamp = 1U << key;
  lamps ^= lamp | lamp << columns | lamp >> columns;
  if (key % columns > 0) lamps ^= lamp >> 1;
  if (key % columns < columns - 1) lamps ^= lamp << 1;
  solution ^= lamp;
}

// The first level is the same every time. Each after it takes up to one more key.
static void next_level(void) {
  ++level;
  moves = 0;
  solution = 0;
  if (level == 1) {
    toggle(1 * columns + 1);
    toggle(2 * columns + 4);
    toggle(0 * columns + 7);
  }
  while (lamps == 0) {
    for (int count = 0; count < level + 2; ++count) toggle(random_below(keys));
  }
  draw_gauge(antenna, signal_bars, level);
}

static void celebrate(void) {
  char text[] = "Solved in ...!  ";
  format_number(text + 10, 3, moves, ' ');
  hd66726_move_to(0, 0);
  hd66726_print(text);
  draw_lamps(0);
  for (int flash = 0; flash < 4; ++flash) {
    lcdvp_delay_us(beat_ms * 1000);
    hd66726_reverse(flash % 2 == 0);
  }
}

// Returns once no key has been pressed for `idle_beats`.
static void play(void) {
  for (int beats_left = idle_beats; beats_left > 0;) {
    draw_game(beats_left);
    const int key = wait_for_key(beat_ms);
    if (key == no_key) {
      --beats_left;
      continue;
    }
    beats_left = idle_beats;
    ++moves;
    toggle(key);
    if (lamps == 0) {
      celebrate();
      next_level();
    }
  }
}

static int remind(void) {
  hd66726_clear();
  hd66726_double_height(2);
  hd66726_set_icon(lock, hd66726_on);
  hd66726_move_to(3, 1);
  hd66726_print("Press any key");
  hd66726_move_to(1, 2);
  hd66726_print("Asleep ");
  int key = no_key;
  for (int beat = 0; beat < reminder_beats && key == no_key; ++beat) {
    hd66726_put("zzZZ "[beat]);
    key = wait_for_key(beat_ms);
  }
  hd66726_clear();
  hd66726_double_height(0);
  hd66726_set_icon(lock, hd66726_off);
  return key;
}

// A blank glass looks broken, so between naps the display says how to wake it.
static void doze(void) {
  lcdvp_print("asleep\n");
  const unsigned wakings_before = cpu_wakings();
  int key = no_key;
  while (key == no_key) {
    hd66726_sleep();
    key = wait_for_key(nap_ms);
    hd66726_wake();
    if (key == no_key) key = remind();
  }
  char text[] = "woken by key .,.; CPU wakings meanwhile: ....\n";
  text[13] = '0' + key / columns;
  text[15] = '0' + key % columns;
  format_number(text + 41, 4, cpu_wakings() - wakings_before, ' ');
  lcdvp_print(text);
}

int main(void) {
  hd66726_init(0x10);
  define_characters();
  draw_gauge(battery, charge_bars, charge_bars);
  next_level();
  for (;;) {
    play();
    doze();
  }
}
