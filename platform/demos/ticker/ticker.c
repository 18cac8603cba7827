// A Japanese news ticker on an HD66730, on the parallel port. The chip scrolls a line by up to four
// characters, dot by dot; then the firmware moves the text along in DDRAM, and starts again.
#include "demo.h"
#include "hd66730.h"
#include "stories.h"

enum { heading_row = 0, story_row = 1 };
enum { glass_characters = 6, line_characters = 10, character_dots = 12, scroll_dots = 48 };
enum { full_size_space = 0x2121 };
// The icons of hd66730-6x2.
enum { signal_icons = 0, envelope_icon = 1, battery_icons = 5 };

static int length_of(const uint16_t* text) {
  int length = 0;
  while (text[length] != 0) ++length;
  return length;
}

// The story's number is also that of its picture.
static void draw_heading(int story) {
  hd66730_wait_for_row(story_row);
  hd66730_move_to(heading_row, 0);
  hd66730_put(hd66730_user_characters + story, hd66730_plain);
  hd66730_put(' ', hd66730_plain);
  for (const uint16_t* text = stories[story].heading; *text != 0; ++text) {
    hd66730_put(*text, hd66730_plain);
  }
}

// Shows `text`, scrolled left by `dots`.
static void draw_story(const uint16_t* text, int dots) {
  if (dots % scroll_dots == 0) {
    hd66730_wait_for_row(heading_row);
    hd66730_move_to(story_row, 0);
    text += dots / character_dots;
    for (int place = 0; place < line_characters; ++place) {
      hd66730_put(*text != 0 ? *text++ : full_size_space, hd66730_plain);
    }
  }
  hd66730_scroll(story_row, dots % scroll_dots);
}

static void tell(int story) {
  const uint16_t* text = stories[story].text;
  draw_heading(story);
  draw_story(text, 0);
  hd66730_set_icons(envelope_icon, 0x20);
  next_tick(1200);
  hd66730_set_icons(envelope_icon, 0);
  const int last_dot = (length_of(text) - glass_characters) * character_dots;
  for (int dots = 1; dots <= last_dot; ++dots) {
    draw_story(text, dots);
    next_tick(100);  // The glass would smear thin strokes at a faster pace.
  }
  next_tick(1200);
}

int main(void) {
  hd66730_init();
  hd66730_set_icons(signal_icons, 0x3E);
  hd66730_set_icons(battery_icons, 0x38);
  for (int story = 0; story < story_count; ++story) hd66730_define(story, stories[story].picture);
  for (int story = 0;; story = (story + 1) % story_count) tell(story);
}
