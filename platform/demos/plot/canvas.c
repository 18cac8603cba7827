#include "canvas.h"

#include "font.h"

static uint16_t words[hd66751s_rows][hd66751s_row_words];

void canvas_dot(int x, int y, enum hd66751s_grey grey) {
  if (x < 0 || x >= hd66751s_columns || y < 0 || y >= hd66751s_rows) return;
  uint16_t* word = &words[y][x / 8];
  const int shift = x % 8 * 2;
  *word = (*word & ~(3 << shift)) | grey << shift;
}

void canvas_fill(int x, int y, int width, int height, enum hd66751s_grey grey) {
  for (int row = y; row < y + height; ++row) {
    for (int column = x; column < x + width; ++column) canvas_dot(column, row, grey);
  }
}

static void draw_glyph(int x, int y, const struct font_strip* strip, int index,
                       enum hd66751s_grey grey) {
  for (int row = 0; row < glyph_height; ++row) {
    const char* dots = strip->rows[row] + index * glyph_width;
    for (int column = 0; column < glyph_width - 1; ++column) {
      if (dots[column] == '#') canvas_dot(x + column, y + row, grey);
    }
  }
}

void canvas_text(int x, int y, const char* text, enum hd66751s_grey grey) {
  for (; *text; ++text, x += glyph_width) {
    for (const struct font_strip* strip = font; strip->characters; ++strip) {
      for (int index = 0; strip->characters[index]; ++index) {
        if (strip->characters[index] == *text) draw_glyph(x, y, strip, index, grey);
      }
    }
  }
}

void canvas_scroll_left(int x, int y, int height) {
  for (int row = y; row < y + height; ++row) {
    unsigned carried = hd66751s_white;
    for (int word = hd66751s_row_words - 1; word >= x / 8; --word) {
      const unsigned dots = words[row][word];
      words[row][word] = dots >> 2 | carried << 14;
      carried = dots & 3;
    }
  }
}

void canvas_show(void) { hd66751s_write_rows(0, hd66751s_rows, words); }
