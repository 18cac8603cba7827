// The registers of lcdvp's reference SoC, which are the same for RV32 and Cortex-M firmware.
#pragma once

#include <stdint.h>

#define LCDVP_ROM_BASE 0x00000000U
#define LCDVP_RAM_BASE 0x20000000U
#define LCDVP_HIGH_RAM_BASE 0x80000000U
#define LCDVP_MEMORY_SIZE 0x00400000U  // Of each of the three memories.

#define LCDVP_SYSTEM_BASE 0x40000000U
#define LCDVP_TIMER_BASE 0x40001000U
#define LCDVP_PARALLEL_BASE 0x40002000U
#define LCDVP_SPI_BASE 0x40003000U
#define LCDVP_I2C_BASE 0x40004000U
#define LCDVP_DEVICE_SIZE 0x1000U

struct lcdvp_system {
  uint32_t console;      // write: one byte of text
  uint32_t exit;         // write: stops the CPU. Anything but 0 fails the run
  uint32_t clock_hz;     // read
  uint32_t irq_levels;   // read: the LCDVP_IRQ_ bits of the devices that want attention
  uint32_t lcd_reset_n;  // read, write: the level of RESET*, at first 1
};

struct lcdvp_timer {
  uint32_t now_us;    // read: wraps after 71 minutes
  uint32_t alarm_us;  // write: LCDVP_IRQ_TIMER is set from then on. Up to 35 minutes ahead
  uint32_t cancel;    // write: no alarm
};

// Each access is one bus cycle, and the CPU waits for it.
struct lcdvp_parallel {
  uint32_t command;  // RS = 0
  uint32_t data;     // RS = 1
  // Only a board with two chips has the rest. The two above reach its first chip.
  uint32_t second_command;
  uint32_t second_data;
  uint32_t both_command;
  uint32_t both_data;
};

// Bit 7 goes first, and the CPU waits for each byte.
struct lcdvp_spi {
  uint32_t rate_hz;  // read, write: at first 100000
  uint32_t select;   // read, write: 1 takes CS* low
  uint32_t data;     // write: exchanges a byte. Read: the byte that came back
};

// The CPU waits for each step.
struct lcdvp_i2c {
  uint32_t rate_hz;       // read, write: at first 100000
  uint32_t start;         // write: a start, and the byte 2 * address + 1 to read, or + 0 to write
  uint32_t data;          // write: sends a byte. Read: receives one
  uint32_t stop;          // write
  uint32_t acknowledged;  // read: 1 if a device answered the last start
};

#define LCDVP_IRQ_TIMER 1U  // the machine timer interrupt on RV32, and IRQ 0 on Cortex-M
#define LCDVP_IRQ_LCD 2U    // IRQ* is low: the machine external interrupt, and IRQ 1

#if defined(__riscv) || defined(__thumb__)

// NOLINTBEGIN(performance-no-int-to-ptr)
#define LCDVP_SYSTEM ((volatile struct lcdvp_system*)LCDVP_SYSTEM_BASE)
#define LCDVP_TIMER ((volatile struct lcdvp_timer*)LCDVP_TIMER_BASE)
#define LCDVP_PARALLEL ((volatile struct lcdvp_parallel*)LCDVP_PARALLEL_BASE)
#define LCDVP_SPI ((volatile struct lcdvp_spi*)LCDVP_SPI_BASE)
#define LCDVP_I2C ((volatile struct lcdvp_i2c*)LCDVP_I2C_BASE)
// NOLINTEND(performance-no-int-to-ptr)

// The rest is in start.c, which calls main with interrupts on and no source enabled.

// `sources` are LCDVP_IRQ_ bits.
void lcdvp_irq_enable(uint32_t sources);
void lcdvp_irq_disable(uint32_t sources);
// While interrupts are off no handler runs, but an enabled source still ends lcdvp_sleep.
void lcdvp_interrupts_on(void);
void lcdvp_interrupts_off(void);
void lcdvp_sleep(void);
// Define the handlers that you need. Each must end its device's request, or disable it.
void lcdvp_timer_handler(void);
void lcdvp_lcd_handler(void);

// Sleeps for at least that long. It uses the timer's alarm, and leaves that source disabled.
void lcdvp_delay_us(uint32_t microseconds);
void lcdvp_print(const char* text);

#endif
