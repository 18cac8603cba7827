// What Initializing by Instruction has to cope with: a chip whose internal reset did not work.
#include "models/chips/hd44780_hd66712/core.hpp"
#include "models/chips/hd44780_hd66712/type.hpp"

namespace lcdvp::detail {
namespace {

std::string failure_of(const chip_core& chip) {
  const bool by_supply = chip.cycle().defeats_internal_reset(chip);
  return concat("the internal reset has failed, so the chip is in no known mode",
                by_supply ? ": " + chip.cycle().fault(chip) : "");
}

}  // namespace

// Of all modes, this one needs each of the three function sets: the bus is 4 bits wide, and has
// half a word waiting. A maker that asks for none cannot have that mode in mind.
void lcd2_core::fail_reset() {
  r_.recovering = r_.function_set_due = r_.entry_mode_due = true;
  r_.transfers_to_step = type().reset.transfers_to_step;
  r_.dl = r_.transfers_to_step == 0;
  r_.n = false;
  r_.increment = false;
  r_.s = true;
  r_.c = true;
  r_.shift = 27;
  r_.ac = 0x1D;
  rams_[ddram].scramble();
  derive();
}

bool lcd2_core::recover(bool rs, unsigned word) {
  if (r_.transfers_to_step != 0) {
    step_bus(rs, word);
    return false;
  }
  if (!rs) {
    r_.function_set_due = r_.function_set_due && word >> 5 != 1;
    r_.entry_mode_due = r_.entry_mode_due && word >> 2 != 1;
    return true;
  }
  r_.recovering = false;
  if (!r_.function_set_due && !r_.entry_mode_due) return true;
  report(rules::not_initialised, "mode", [&] {
    return finding{
        concat("a RAM write came before ",
               r_.function_set_due ? "the function set that gives the lines" : "an entry mode set"),
        failure_of(*this), type().cites.start_up,
        type().reset.transfers_to_step == 0
            ? "Begin with function set, display control, clear display and entry mode set."
            : "After the first three function sets, send another, display off, clear display "
              "and entry mode set."};
  });
  return true;
}

// The waits are those of HD44780U Figures 23 and 24.
void lcd2_core::step_bus(bool rs, unsigned word) {
  constexpr unsigned eight_bit_function_set = 0x3;
  const unsigned nibble = word >> 4;
  if (rs || nibble != eight_bit_function_set) {
    report_out_of_step(rs ? "a RAM write" : "another instruction");
  }
  const int left = r_.transfers_to_step - 1;
  r_.recovering = false;  // Lets through the word that the transfer completes.
  if (bus_.kind == bus_kind::serial) {
    write(rs, word);
  } else if (left == 1) {
    r_.stray_nibble = nibble;
  } else {
    write(rs, r_.stray_nibble << 4 | nibble);
  }
  r_.recovering = true;
  r_.transfers_to_step = left;
  derive();
  if (left == 2) timer().occupy("the first function set of initialisation", stamp(), 4100us);
  if (left == 1) timer().occupy("the second function set of initialisation", stamp(), 100us);
}

void lcd2_core::report_out_of_step(std::string_view what) const {
  report(rules::not_initialised, "", [&] {
    return finding{concat(what, " came before three function sets for 8 bits"), failure_of(*this),
                   type().cites.start_up};
  });
}

}  // namespace lcdvp::detail
