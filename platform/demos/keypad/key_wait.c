#include "key_wait.h"

#include <stdbool.h>

#include "hd66726.h"
#include "lcdvp_soc.h"

enum { debounce_us = 10000 };

static volatile bool key_interrupt;
static uint32_t held_keys;
static unsigned wakings;

// IRQ* stays low for as long as the key is down.
void lcdvp_lcd_handler(void) {
  lcdvp_irq_disable(LCDVP_IRQ_LCD);
  key_interrupt = true;
}

static bool has_passed(uint32_t time_us) { return (int32_t)(LCDVP_TIMER->now_us - time_us) >= 0; }

// Returns true if it was IRQ* that ended the sleep.
static bool sleep_until(uint32_t deadline_us) {
  key_interrupt = false;
  LCDVP_TIMER->alarm_us = deadline_us;
  while (!key_interrupt && !has_passed(deadline_us)) {
    // With interrupts on, a key just before the sleep would be handled, and then slept through.
    lcdvp_interrupts_off();
    lcdvp_irq_enable(LCDVP_IRQ_LCD | LCDVP_IRQ_TIMER);
    lcdvp_sleep();
    ++wakings;
    lcdvp_interrupts_on();
  }
  lcdvp_irq_disable(LCDVP_IRQ_LCD | LCDVP_IRQ_TIMER);
  LCDVP_TIMER->cancel = 1;
  return key_interrupt;
}

int wait_for_key(uint32_t milliseconds) {
  const uint32_t deadline_us = LCDVP_TIMER->now_us + milliseconds * 1000;
  while (!has_passed(deadline_us)) {
    // IRQ* says nothing new while a key is held, so then the keys are polled.
    if (held_keys == 0 && !sleep_until(deadline_us)) break;
    lcdvp_delay_us(debounce_us);
    const uint32_t down = hd66726_keys();
    held_keys &= down;
    for (int key = 0; key < 32; ++key) {
      if ((down & ~held_keys) >> key & 1) {
        held_keys |= 1U << key;
        return key;
      }
    }
  }
  return no_key;
}

unsigned cpu_wakings(void) { return wakings; }
