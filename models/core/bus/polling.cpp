#include "models/core/bus/polling.hpp"

namespace lcdvp::detail {

picoseconds poll_due_at(const chip_core& chip) {
  const busy_timer& timer = chip.timer();
  return timer.initialising() ? picoseconds{} : timer.busy_since() + chip.type().polling.before;
}

void judge_poll(const chip_core& chip) {
  const picoseconds due = poll_due_at(chip);
  if (chip.now() >= due || chip.late() || chip.type().polling.before == 0s) return;
  chip.report(rules::early_poll, "", [&] {
    const picoseconds since = chip.timer().busy_since();
    finding words{concat("the busy flag was read ", chip.now() - since, " after a word"),
                  concat("it may be read only ", due - since, " after a word"),
                  chip.type().cites.polling};
    words.advice =
        concat("Wait for ", due - since, " after each word, and only then read the busy flag.");
    words.limit = {since, due};
    words.measured = {chip.now() - since, due - since};
    words.need = concat(due - since, " before a poll");
    return words;
  });
}

void owe_pause_after_poll(chip_core& chip) {
  const clocks pause = chip.type().polling.after;
  if (pause.count > 0)
    chip.timer().settle_at(chip.timer().free_at() + chip.clock().duration(pause));
}

picoseconds word_due_at(const chip_core& chip) {
  return chip.type().polling.after.count > 0 ? chip.ready_at() : chip.timer().free_at();
}

void judge_pause_after_poll(const chip_core& chip) {
  if (chip.type().polling.after.count == 0 || !chip.free() || chip.late()) return;
  chip.report(rules::bus_timing, "1/2fosc", [&] {
    const picoseconds fell = chip.timer().free_at(), due = chip.timer().settled_at();
    finding words{
        concat("a word ended only ", chip.now() - fell, " after the busy flag had fallen"),
        concat("after a poll, E may end the next word only half a clock after the flag falls, "
               "which is ",
               due - fell, " at ", chip.clock().frequency()),
        chip.type().cites.polling,
        "Wait for half a clock of the slowest oscillator between the last poll and the word."};
    words.limit = {fell, due};
    words.measured = {chip.now() - fell, due - fell};
    words.need = concat(due - fell, " after a poll");
    return words;
  });
}

}  // namespace lcdvp::detail
