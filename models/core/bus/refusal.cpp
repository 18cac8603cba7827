#include "models/core/bus/refusal.hpp"

namespace lcdvp::detail {

std::optional<refusal> refusal_of(const chip_core& chip, bool write, bool rs) {
  if (chip.free()) return std::nullopt;
  const busy_timer& timer = chip.timer();
  const auto because = [&](refusal::cause why) {
    return refusal{why, write, chip.now(), timer.busy_since(), timer.free_at(), timer.activity()};
  };
  if (!chip.power().powered()) return because(refusal::cause::unpowered);
  if (!write && !rs) return std::nullopt;
  if (timer.initialising()) {
    if (!rs && chip.type().reset.takes_index_meanwhile) return std::nullopt;
    return because(refusal::cause::reset);
  }
  // A timestamp from the past says nothing about the time between two words.
  if (chip.late()) return std::nullopt;
  return because(refusal::cause::busy);
}

void refusal::report(const chip_core& chip) const {
  const std::string_view what = write ? "a write" : "a read";
  if (why == cause::unpowered) {
    return chip.report(rules::supply_range, "input voltage", [&] {
      return finding{concat(what, " arrived while VCC was ", chip.inputs().vcc),
                     "no input may be more than 0.3 V above VCC", chip.type().cites.ratings,
                     "Keep the bus low until the display has power."};
    });
  }
  const bool resetting = why == cause::reset;
  const rule_type& broken = resetting ? rules::access_during_reset
                            : write   ? rules::write_while_busy
                                      : rules::read_while_busy;
  chip.report(broken, "", [&] {
    const std::string_view source =
        resetting ? chip.type().cites.reset : chip.type().cites.instructions;
    if (until == never) {
      return finding{concat(what, " arrived while RESET* was low, and is lost"),
                     "the chip accepts no instruction until it has initialised itself", source};
    }
    const bool in_clocks = !chip.bus().out_of_step && !chip.power().in_power_on_reset(time);
    finding words{concat(what, " arrived ", time - since, " into ", activity,
                         write ? ", and is lost" : ", and gives no valid data"),
                  concat(activity, " takes ", until - since,
                         in_clocks ? concat(" at ", chip.clock().frequency()) : "", ", so it came ",
                         until - time, " too early"),
                  source};
    words.limit = {since, until};
    words.measured = {time - since, until - since};
    words.busy_with = activity;
    words.need = concat(until - since, " after ",
                        activity == ram_write                  ? "data"
                        : chip.power().in_power_on_reset(time) ? "power-on"
                                                               : activity);
    if (chip.type().busy_flag == 0) words.advice = broken.advice_without_reads;
    if (!chip.bus().out_of_step) return words;
    words.source = chip.type().cites.start_up;
    words.advice = "Wait for that long; the busy flag cannot be read yet.";
    return words;
  });
}

void refusal::list_state(state_list& list) {
  list.add("cause", why, 0, static_cast<int>(cause::unpowered));
  list.add("write", write);
  list.add_time("time", time);
  list.add_time("since", since);
  list.add_time("until", until, {never});
  list.add("activity", activity);
}

}  // namespace lcdvp::detail
