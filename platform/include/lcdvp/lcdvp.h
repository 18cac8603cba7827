// A display for C, and for every language that can call C. See docs/reference/c.md.
//
// Times are in picoseconds, from 0 to 79 days. A call that fails returns -1 or NULL, and
// lcdvp_error() then says why. What a call returns by pointer belongs to the device, and lasts
// until the next call on that device.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
// NOLINTBEGIN(modernize-use-using)

#define LCDVP_NS INT64_C(1000)
#define LCDVP_US (1000 * LCDVP_NS)
#define LCDVP_MS (1000 * LCDVP_US)
#define LCDVP_NEVER INT64_MAX

typedef struct lcdvp_device lcdvp_device;

/// Returns the message of the last call that failed in this thread.
const char* lcdvp_error(void);

/// `board` is a stock board's name or a file. `settings` is NULL, or "KEY=VALUE" texts that end
/// with a NULL.
lcdvp_device* lcdvp_open(const char* board, const char* const* settings);
void lcdvp_close(lcdvp_device* lcd);

/// Later versions may add fields at the end.
typedef struct lcdvp_info {
  const char* board;
  const char* chip;
  const char* bus;
  int data_lines;
  int word_bits;
  int chips;
  uint32_t pins;        ///< The bits of `lcdvp_levels` that the board has.
  int64_t reset_pulse;  ///< The shortest RESET* pulse that the datasheet allows.
  int64_t ready_at;     ///< When every chip will be ready; LCDVP_NEVER during a reset.
  uint32_t inputs;      ///< The bits of `lcdvp_set_inputs` that the board has.
  uint32_t outputs;     ///< The bits of `lcdvp_get_outputs` that it has.
} lcdvp_info;

const lcdvp_info* lcdvp_describe(lcdvp_device* lcd);

// Whole words, on any bus. They start at `*now`, take the shortest legal time, and move `*now` on.
// If `paced`, each waits until the chip is ready.

int lcdvp_write_words(lcdvp_device* lcd, int64_t* now, bool paced, bool rs, const uint16_t* words,
                      size_t count);
int lcdvp_read_words(lcdvp_device* lcd, int64_t* now, bool paced, bool rs, uint16_t* words,
                     size_t count);
/// Returns the `*count` words that show UTF-8 text with the chip's ROM.
const uint16_t* lcdvp_encode(lcdvp_device* lcd, const char* text, size_t* count);

// Single cycles.

/// Bit 0 of the data is the lowest wired line.
int lcdvp_write(lcdvp_device* lcd, int64_t now, bool rs, uint16_t data);
int32_t lcdvp_read(lcdvp_device* lcd, int64_t now, bool rs);
/// The mask is 1 for the first chip, 2 for the second, or 3 for both.
int lcdvp_select_chips(lcdvp_device* lcd, unsigned mask);
/// Lowers the serial chip select, or a 74HC595's latch, if `selected`, or else raises it.
int lcdvp_select(lcdvp_device* lcd, int64_t now, bool selected);
/// Makes one serial clock, and returns the chip's bit. That is 1 while the chip is not sending.
int lcdvp_shift(lcdvp_device* lcd, int64_t now, bool input);

// I2C messages, to a backpack or to the chip itself. They start at `*now`, and move it on by nine
// `period`s for the address and for each byte, and one each for START and STOP. They return 1 if
// the address was acknowledged, or else 0.

int lcdvp_i2c_write(lcdvp_device* lcd, int64_t* now, int64_t period, unsigned address,
                    const uint8_t* bytes, size_t count);
int lcdvp_i2c_read(lcdvp_device* lcd, int64_t* now, int64_t period, unsigned address,
                   uint8_t* bytes, size_t count);

// Pins, with their timing checked.

/// Data line n is bit n, from the lowest wired line.
#define LCDVP_DB UINT32_C(0xFFFF)
#define LCDVP_RS (UINT32_C(1) << 16)
#define LCDVP_RW (UINT32_C(1) << 17)
#define LCDVP_E (UINT32_C(1) << 18)
#define LCDVP_CS_N (UINT32_C(1) << 19)
#define LCDVP_WR_N (UINT32_C(1) << 20)
#define LCDVP_RD_N (UINT32_C(1) << 21)
#define LCDVP_SCL (UINT32_C(1) << 22)
#define LCDVP_SDA (UINT32_C(1) << 23)
#define LCDVP_SOD (UINT32_C(1) << 24)
#define LCDVP_E2 (UINT32_C(1) << 25)
#define LCDVP_RESET_N (UINT32_C(1) << 31)

typedef struct lcdvp_levels {
  uint32_t high;
  uint32_t driven;   ///< The other pins are Z.
  uint32_t unknown;  ///< The pins that are driven to X.
} lcdvp_levels;

/// Returns the bits of the board's pin that has a name like "rs", "LCD_EN", "db7" or "db".
int64_t lcdvp_pin_named(lcdvp_device* lcd, const char* name);
/// Sets what the master drives from `now` on.
int lcdvp_set_pins(lcdvp_device* lcd, int64_t now, lcdvp_levels master);
/// Gives what the chip drives at `now`, and returns when that next changes by itself.
int64_t lcdvp_get_pins(lcdvp_device* lcd, int64_t now, lcdvp_levels* chip);
/// Does both, for a simulator whose `wires` also show the chip's own drive. `*chip` is that drive
/// so far, and becomes the new one. The `weak` wires may owe their level to a pull resistor.
int64_t lcdvp_follow_wires(lcdvp_device* lcd, int64_t now, lcdvp_levels wires, uint32_t weak,
                           lcdvp_levels* chip);

// The chip's other pins. The inputs and the outputs each have bits of their own, and a group starts
// with its lowest pin.

#define LCDVP_KIN UINT32_C(0xFF)
#define LCDVP_OSC1 (UINT32_C(1) << 8)

/// Sets KIN, OSC1 and the serial bus's LCDVP_RS from `now` on. One that is never driven is open.
int lcdvp_set_inputs(lcdvp_device* lcd, int64_t now, lcdvp_levels inputs);

#define LCDVP_KST UINT32_C(0xF)
#define LCDVP_PORTS UINT32_C(0x70)
#define LCDVP_IRQ_N (UINT32_C(1) << 7)
#define LCDVP_CL1 (UINT32_C(1) << 8)
#define LCDVP_CL2 (UINT32_C(1) << 9)
#define LCDVP_D (UINT32_C(1) << 10)
#define LCDVP_M (UINT32_C(1) << 11)
#define LCDVP_COMD (UINT32_C(1) << 12)

/// Gives which of the `wanted` outputs are high, and returns when one next changes by itself.
int64_t lcdvp_get_outputs(lcdvp_device* lcd, int64_t now, uint32_t wanted, uint32_t* high);

/// Gives the voltage of a pin like "COM1", "SEG41", "V1" or "VLOUT". A cut wire has NaN.
int lcdvp_volts(lcdvp_device* lcd, int64_t now, const char* pin, double* volts);

typedef struct lcdvp_voltages {
  size_t count;
  const char* const* pins;  ///< These are the same at every call.
  const double* volts;
  int64_t next_change;
} lcdvp_voltages;

/// Returns all that `lcdvp_volts` can give.
const lcdvp_voltages* lcdvp_all_volts(lcdvp_device* lcd, int64_t now);

// The chip's surroundings.

int lcdvp_set_reset(lcdvp_device* lcd, int64_t now, bool asserted);
int lcdvp_set_key(lcdvp_device* lcd, int64_t now, int strobe, int input, bool pressed);
/// Changes "vcc", "vci", "vlcd" or "v0" in volts, "contrast" in ohms, "temperature" in Celsius, or
/// "backlight".
int lcdvp_adjust(lcdvp_device* lcd, int64_t now, const char* name, double value);
/// Adds a fault like "stuck DB4 0", "open RS", "busy", "drop strobe after 3" or "cut COM3".
int lcdvp_inject_fault(lcdvp_device* lcd, const char* fault);
int lcdvp_clear_faults(lcdvp_device* lcd);

// The glass and the registers.

/// Returns UTF-8, with a newline after each row.
const char* lcdvp_text(lcdvp_device* lcd, int64_t now);
/// Returns red, green and blue for each pixel, row by row. A `scale` of 0 gives the usual size.
const uint8_t* lcdvp_picture(lcdvp_device* lcd, int64_t now, int scale, int* width, int* height);
/// Returns the same picture as the `*size` bytes of a PNG file.
const uint8_t* lcdvp_png(lcdvp_device* lcd, int64_t now, int scale, size_t* size);
/// Gives the register field that the datasheet calls `name`, such as "AC".
int lcdvp_state(lcdvp_device* lcd, int64_t now, const char* name, int* value);
/// Returns a byte of RAM. The first RAM starts at 0x1000, and each further one 0x1000 later.
int lcdvp_peek(lcdvp_device* lcd, uint64_t address);
/// Gives the share of frames, from 0 to 1, in which the dot of two pins like "COM1" is lit.
int lcdvp_grey(lcdvp_device* lcd, int64_t now, const char* com, const char* seg, double* share);
/// Returns the text, dots, registers and voltages, as a snapshot of the JSON report.
const char* lcdvp_snapshot(lcdvp_device* lcd, int64_t now);

// The verdict.

/// Later versions may add fields at the end.
typedef struct lcdvp_violation {
  const char* rule;
  const char* severity;  ///< "note", "warning" or "error".
  const char* symbol;
  const char* message;
  const char* requirement;
  const char* source;
  const char* advice;
  const char* where;
  const char* text;  ///< All of the above, in the manner of a compiler's diagnostic.
  int64_t time;      ///< Of the first occurrence.
  uint64_t count;
  bool waived;
} lcdvp_violation;

/// Judges the rules that depend on time passing. Returns 1 if the device passes, or else 0.
/// If `strict`, warnings count, and so does all that `lcdvp_finish` would add.
int lcdvp_passed(lcdvp_device* lcd, int64_t now, bool strict);
/// Judges in the same way, and returns the text of what fails. That is empty if nothing does.
const char* lcdvp_check(lcdvp_device* lcd, int64_t now, bool strict);
/// Ends the run, and so adds the violations that only its end can show. If `strict`, warnings fail
/// the reports that follow. Returns 1 if the run has passed, or else 0.
int lcdvp_finish(lcdvp_device* lcd, int64_t now, bool strict);
/// Returns how often "RULE[:SYMBOL]" has been broken by `now`, waived or not.
int64_t lcdvp_count(lcdvp_device* lcd, int64_t now, const char* rule);
/// Returns how many violations there are so far. A repeat is counted in its first.
int64_t lcdvp_violation_count(lcdvp_device* lcd);
const lcdvp_violation* lcdvp_violation_at(lcdvp_device* lcd, size_t index);
/// Returns how often an error that is not waived has occurred so far.
int64_t lcdvp_error_count(lcdvp_device* lcd);
/// Accepts later violations that match "RULE[:SYMBOL][@FROM..TO]".
int lcdvp_waive(lcdvp_device* lcd, const char* waiver);
/// Returns the report as "text", "json", "junit" or "html", as if the run ended at `now`. The last
/// needs the setting "history=on".
const char* lcdvp_report(lcdvp_device* lcd, int64_t now, const char* format);
/// Says that `cause`, like "a signal", has ended the run early. Later reports are INTERRUPTED.
int lcdvp_interrupt(lcdvp_device* lcd, const char* cause);

/// A locator writes a place like "main.c:42" to `where`. It must not call the device.
typedef void lcdvp_locator(void* context, char* where, size_t size);
/// `locate` is asked who makes the access under way, if a rule may fire. NULL removes it.
int lcdvp_set_locator(lcdvp_device* lcd, lcdvp_locator* locate, void* context);

// Listeners. A device has one of each kind, and NULL removes it. It must not call the device, and
// what it is given lasts only until it returns.

typedef void lcdvp_violation_listener(void* context, const lcdvp_violation* broken);
/// `listen` hears of each occurrence. At the first, the violation's `count` is 1.
int lcdvp_on_violation(lcdvp_device* lcd, lcdvp_violation_listener* listen, void* context);

/// Later versions may add fields at the end.
typedef struct lcdvp_word {
  int64_t time;
  bool write;
  bool rs;
  bool lost;
  int chip;  ///< 1 for the second.
  uint16_t value;
  const char* instruction;  ///< Like "function set". Empty if the word is no instruction.
  const char* meaning;      ///< The same with its fields.
  const char* text;         ///< A line like those of `--trace`.
  size_t field_count;
  const char* const* field_names;  ///< The datasheet's. A RAM access has "address" and "data".
  const int* field_values;
} lcdvp_word;

typedef void lcdvp_word_listener(void* context, const lcdvp_word* word);
/// `listen` hears of each whole word that is written or read.
int lcdvp_on_word(lcdvp_device* lcd, lcdvp_word_listener* listen, void* context);

// Saved state, in the same bytes as those of the C++ device.

const uint8_t* lcdvp_save(lcdvp_device* lcd, int64_t now, size_t* size);
/// Returns the time from which the state goes on.
int64_t lcdvp_load(lcdvp_device* lcd, const uint8_t* bytes, size_t size);

// NOLINTEND(modernize-use-using)
#ifdef __cplusplus
}
#endif
