// The drivers need only these functions from a board. Write them for yours; ../buses has the
// reference SoC's.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The level of RS.
enum lcd_register { lcd_instruction, lcd_data };

// Each driver's init calls this first.
void lcd_bus_init(void);
// Makes one parallel cycle, with the lowest wired data line in bit 0, or a 1-byte frame.
void lcd_bus_write(enum lcd_register rs, uint16_t word);
// Makes `count` cycles, or one serial frame. Only the HD66726 and HD66730 drivers read.
void lcd_bus_read(enum lcd_register rs, uint8_t* bytes, int count);
// RESET* is low while `held` is true.
void lcd_hold_reset(bool held);
// The delay is at least `microseconds` long.
void lcd_delay_us(uint32_t microseconds);
