#include "demo.h"

#include "lcdvp_soc.h"

void next_tick(uint32_t milliseconds) {
  static uint32_t due_us;
  due_us += milliseconds * 1000;
  const int32_t left_us = (int32_t)(due_us - LCDVP_TIMER->now_us);
  if (left_us > 0) lcdvp_delay_us(left_us);
}

void format_number(char* text, int width, unsigned value, char fill) {
  for (int place = width - 1; place >= 0; --place, value /= 10) {
    text[place] = value > 0 || place == width - 1 ? '0' + value % 10 : fill;
  }
}

unsigned random_below(unsigned limit) {
  static uint32_t state = 66726;
  state = state * 1664525 + 1013904223;
  return (state >> 16) * limit >> 16;
}
