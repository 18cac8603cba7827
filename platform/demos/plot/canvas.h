// A copy of the HD66751S's RAM to draw in. Whatever falls outside it is dropped.
#pragma once

#include "hd66751s.h"

enum { glyph_width = 6, glyph_height = 7 };

void canvas_dot(int x, int y, enum hd66751s_grey grey);
void canvas_fill(int x, int y, int width, int height, enum hd66751s_grey grey);
// A character that font.h lacks is a space.
void canvas_text(int x, int y, const char* text, enum hd66751s_grey grey);
// Moves the rows one dot to the left, from `x`, a multiple of 8, to the right edge.
void canvas_scroll_left(int x, int y, int height);
void canvas_show(void);
