// Start-up code and interrupt entry for the reference SoC. Link it with soc.ld.
#include <stddef.h>

#include "lcdvp_soc.h"

extern uint32_t lcdvp_data_image[], lcdvp_data_start[], lcdvp_data_end[], lcdvp_bss_end[];
extern uint32_t lcdvp_stack_top[];
int main(void);

// The compiler calls these two even in freestanding code.
__attribute__((weak)) void* memset(void* to, int value, size_t count) {
  for (volatile uint8_t* byte = to; count > 0; --count) *byte++ = value;
  return to;
}

__attribute__((weak)) void* memcpy(void* to, const void* from, size_t count) {
  const uint8_t* source = from;
  for (volatile uint8_t* byte = to; count > 0; --count) *byte++ = *source++;
  return to;
}

__attribute__((weak)) void lcdvp_timer_handler(void) { lcdvp_irq_disable(LCDVP_IRQ_TIMER); }
__attribute__((weak)) void lcdvp_lcd_handler(void) { lcdvp_irq_disable(LCDVP_IRQ_LCD); }

static void run_main(void) {
  const uint32_t* image = lcdvp_data_image;
  for (volatile uint32_t* word = lcdvp_data_start; word < lcdvp_bss_end; ++word) {
    *word = word < lcdvp_data_end ? *image++ : 0;
  }
  lcdvp_interrupts_on();
  LCDVP_SYSTEM->exit = main();
}

#ifdef __riscv

enum { timer_cause = 7, external_cause = 11, global_enable = 8 };

static uint32_t mie_bits(uint32_t sources) {
  return (sources & LCDVP_IRQ_TIMER ? 1U << timer_cause : 0) |
         (sources & LCDVP_IRQ_LCD ? 1U << external_cause : 0);
}

void lcdvp_irq_enable(uint32_t sources) {
  __asm__ volatile("csrs mie, %0" : : "r"(mie_bits(sources)) : "memory");
}
void lcdvp_irq_disable(uint32_t sources) {
  __asm__ volatile("csrc mie, %0" : : "r"(mie_bits(sources)) : "memory");
}
void lcdvp_interrupts_on(void) {
  __asm__ volatile("csrsi mstatus, %0" : : "i"(global_enable) : "memory");
}
void lcdvp_interrupts_off(void) {
  __asm__ volatile("csrci mstatus, %0" : : "i"(global_enable) : "memory");
}

static uint32_t interrupts_are_on(void) {
  uint32_t status;
  __asm__ volatile("csrr %0, mstatus" : "=r"(status));
  return status & global_enable;
}

__attribute__((interrupt("machine"), aligned(4))) static void trap(void) {
  uint32_t cause;
  __asm__ volatile("csrr %0, mcause" : "=r"(cause));
  (cause & 0xFF) == timer_cause ? lcdvp_timer_handler() : lcdvp_lcd_handler();
}

__attribute__((used)) static void with_a_stack(void) {
  __asm__ volatile("csrw mtvec, %0" : : "r"(trap));
  run_main();
}

__attribute__((naked, section(".start"))) void lcdvp_start(void) {
  __asm__("la sp, lcdvp_stack_top\n j with_a_stack");
}

#else

// NOLINTBEGIN(performance-no-int-to-ptr)
void lcdvp_irq_enable(uint32_t sources) { *(volatile uint32_t*)0xE000E100 = sources; }
void lcdvp_irq_disable(uint32_t sources) { *(volatile uint32_t*)0xE000E180 = sources; }
// NOLINTEND(performance-no-int-to-ptr)
void lcdvp_interrupts_on(void) { __asm__ volatile("cpsie i" : : : "memory"); }
void lcdvp_interrupts_off(void) { __asm__ volatile("cpsid i" : : : "memory"); }

static uint32_t interrupts_are_on(void) {
  uint32_t masked;
  __asm__ volatile("mrs %0, primask" : "=r"(masked));
  return !masked;
}

// The Arm ABI's names for memset and memcpy.
#define ALIAS_OF(function) __attribute__((weak, alias(#function)))
static void clear(void* to, size_t count) { memset(to, 0, count); }
static void fill(void* to, size_t count, int value) { memset(to, value, count); }
static void copy(void* to, const void* from, size_t count) { memcpy(to, from, count); }
ALIAS_OF(clear) void __aeabi_memclr(void*, size_t), __aeabi_memclr4(void*, size_t);
ALIAS_OF(clear) void __aeabi_memclr8(void*, size_t);
ALIAS_OF(fill) void __aeabi_memset(void*, size_t, int), __aeabi_memset4(void*, size_t, int);
ALIAS_OF(fill) void __aeabi_memset8(void*, size_t, int);
ALIAS_OF(copy) void __aeabi_memcpy(void*, const void*, size_t);
ALIAS_OF(copy) void __aeabi_memcpy4(void*, const void*, size_t);
ALIAS_OF(copy) void __aeabi_memcpy8(void*, const void*, size_t);

void lcdvp_start(void) { run_main(); }

__attribute__((used, section(".start"))) static const struct {
  uint32_t* stack;
  void (*reset)(void);
  void (*exceptions[14])(void);
  void (*interrupts[2])(void);
} vectors = {lcdvp_stack_top, lcdvp_start, {0}, {lcdvp_timer_handler, lcdvp_lcd_handler}};

#endif

void lcdvp_sleep(void) { __asm__ volatile("wfi" : : : "memory"); }

void lcdvp_delay_us(uint32_t microseconds) {
  const uint32_t were_on = interrupts_are_on();
  // The microsecond under way may be nearly over.
  LCDVP_TIMER->alarm_us = LCDVP_TIMER->now_us + microseconds + 1;
  do {
    lcdvp_interrupts_off();
    lcdvp_irq_enable(LCDVP_IRQ_TIMER);
    lcdvp_sleep();
    lcdvp_irq_disable(LCDVP_IRQ_TIMER);
    if (were_on) lcdvp_interrupts_on();
  } while (!(LCDVP_SYSTEM->irq_levels & LCDVP_IRQ_TIMER));
  LCDVP_TIMER->cancel = 1;
}

void lcdvp_print(const char* text) {
  while (*text) LCDVP_SYSTEM->console = (uint8_t)*text++;
}
