// The part of lcd_bus.h that every bus of the reference SoC shares.
#include "lcd_bus.h"
#include "lcdvp_soc.h"

void lcd_hold_reset(bool held) { LCDVP_SYSTEM->lcd_reset_n = !held; }

void lcd_delay_us(uint32_t microseconds) { lcdvp_delay_us(microseconds); }
