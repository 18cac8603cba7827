#include "models/device/evidence/unmeant_instruction.hpp"

#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

std::string byte_of(const bus_event& upper, const bus_event& lower) {
  return hex(upper.data << 4 | lower.data);
}

}  // namespace

void explain_unmeant_instruction(running_board& lcd, violation& broken, lost_word& lost) {
  const std::optional<start_up_words>& known = lcd.type().start_up;
  if (lcd.bus().kind != bus_kind::m68_4 || !known) return;
  bus_events events = lcd.record().events();
  if (events.empty() || events.back().time != broken.time) return;
  chip_on_bus& chip = lcd.chips()[events.back().chip];
  const auto is_others = [place = events.back().chip](const bus_event& each) {
    return each.chip != place;
  };
  events.erase(std::remove_if(events.begin(), events.end(), is_others), events.end());
  const auto last = events.rbegin();
  if (events.size() < 2 || !last[0].is_instruction() || !last[1].is_instruction() ||
      last[1].time != lost.busy.min || chip.core().bus().out_of_step) {
    return;
  }

  if (chip.core().bus().transfer_bits == 8 && last[1].data != known->wide_set) {
    broken.message += concat("; the chip was still in 8-bit mode, and took the first half of ",
                             byte_of(last[1], last[0]), " for that instruction");
    broken.advice = single_strobes;
    lost.mistake = last[1].time;
    return;
  }
  if (events.size() < 4 || last[3].time != chip.usage().width_chosen_at() ||
      last[3].data != known->narrow_set || !last[2].is_instruction()) {
    return;
  }
  const picoseconds between = last[1].time - last[2].time;
  if (!is_gap_within_word(std::max(last[0].time - last[1].time, last[2].time - last[3].time),
                          between))
    return;
  broken.message += concat(
      "; ", byte_of(last[3], last[2]), ", sent as two nibbles, made that ",
      chip.core().timer().activity(), ": the chip changed to 4 bits at its 2, ", "and paired its ",
      hex(last[2].data, 1), " with the ", hex(last[1].data, 1), " of ", byte_of(last[1], last[0]));
  broken.advice = concat(single_strobes, no_longer_wait);
  lost.mistake = last[3].time;
}

}  // namespace lcdvp::detail
