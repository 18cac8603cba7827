#include "models/seam/operations.hpp"

#include <algorithm>
#include <stdexcept>

#include "models/core/bus/polling.hpp"
#include "models/device/board_views.hpp"
#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::detail {

picoseconds checked_time(picoseconds now) {
  if (!seldom(now < 0s || now > 79 * 24h)) return now;
  throw std::invalid_argument{concat("the time is ", now, ", but must be from 0 to 79 days")};
}

picoseconds latest_time(const device& lcd) { return board_of(lcd).latest_time(); }

void let_time_pass(device& lcd, picoseconds now) { board_of(lcd).reach(checked_time(now)); }

link& connect(device& lcd, const link_wiring& wiring, link_taps taps) {
  return *board_of(lcd).connect(wiring, std::move(taps));
}

link& link_of(const device& lcd) { return board_of(lcd).own_link(); }

bus_target& chips_of(device& lcd) { return board_of(lcd); }

std::uint16_t cut_beat(device& lcd, picoseconds now, std::uint32_t value, unsigned bytes) {
  return board_of(lcd).cut(now, {value, bytes}) & pin::data_of(lcd.bus().kind);
}

void assume_reset_pulse(device& lcd) {
  for (chip_on_bus& chip : board_of(lcd).chips()) chip.core().assume_reset_pulse();
}

void preset(device& lcd, bool rs, const std::vector<std::uint16_t>& words, std::uint32_t repeats) {
  for (chip_on_bus& chip : board_of(lcd).chips()) {
    for (std::uint32_t round = 0; round < repeats; ++round) {
      for (const std::uint16_t word : words) chip.preset(rs, word);
    }
  }
}

namespace {

// A captured chip may be of any variant. Returns how long they take for what this one is doing,
// over its own time.
range<double> spread_of_variants(const chip_core& core) {
  range<double> spread{1, 1};
  const chip_type& own = core.type();
  const busy_timer& timer = core.timer();
  const bool is_data = timer.activity() == ram_write || timer.activity() == ram_read;
  const bool is_home = !timer.initialising() && timer.free_at() - timer.busy_since() >
                                                    core.clock().duration(own.times.home) / 2;
  const auto time = is_home   ? &execution_times::home
                    : is_data ? &execution_times::data
                              : &execution_times::instruction;
  const auto length_on = [&](const chip_type& type) {
    return timer.initialising() ? in_seconds(type.reset.power_on(core)) : (type.times.*time).count;
  };
  for (std::size_t place = 0; place < own.variants.size(); ++place) {
    const double ratio = length_on(own.of_variant(place)) / length_on(own);
    spread = {std::min(spread.min, ratio), std::max(spread.max, ratio)};
  }
  return spread;
}

}  // namespace

chip_pace pace_of(const device& lcd, int place) {
  const chip_core& core = board_of(lcd).chips()[place].core();
  const chip_type& type = core.type();
  const range<double> makers = spread_of_variants(core);
  const double to_typical = core.clock().frequency() / core.nominal_clock();
  const double fastest = to_typical / type.oscillator_spread.max * makers.min;
  const double slowest = to_typical / type.oscillator_spread.min * makers.max;
  const busy_timer& timer = core.timer();
  const picoseconds end = timer.free_at();
  return {end,
          {timer.stretched(end, fastest), timer.stretched(end, slowest)},
          timer.stretched(core.ready_at(), slowest),
          core.bus().transfer_bits,
          type.busy_flag};
}

std::array<picoseconds, 2> limits_of_next_cycle(const device& lcd, int place, bool polls) {
  const chip_core& core = board_of(lcd).chips()[place].core();
  return {core.timer().free_at(), polls ? poll_due_at(core) : word_due_at(core)};
}

void assume_free(device& lcd, int place, picoseconds now) {
  board_of(lcd).chips()[place].assume_free(now);
}

void watch_busy_times(device& lcd, picoseconds longest_untold,
                      std::function<void(range<picoseconds>)> listener) {
  board_of(lcd).observers().longest_untold = longest_untold;
  board_of(lcd).observers().busy = std::move(listener);
}

bool awaits_second_half(const device& lcd) {
  const auto& chips = board_of(lcd).chips();
  return std::any_of(chips.begin(), chips.end(), std::mem_fn(&chip_on_bus::awaits_second_half));
}

bool is_showing(const device& lcd) {
  const auto& chips = board_of(lcd).chips();
  return std::any_of(chips.begin(), chips.end(),
                     [](const chip_on_bus& chip) { return chip.core().showing(); });
}

exposure exposure_at(const device& lcd, picoseconds now) { return exposure_of(board_of(lcd), now); }

void look(device& lcd, picoseconds now) { board_of(lcd).look(now); }

void check_shown(device& lcd, picoseconds end, std::string_view master) {
  board_of(lcd).check_shown(end, master);
}

bool was_accessed(const device& lcd) { return board_of(lcd).was_accessed(); }

board_usage usage_of(const device& lcd) {
  board_usage sum;
  for (chip_on_bus& chip : board_of(lcd).chips()) {
    sum.has_shown = sum.has_shown || chip.usage().has_shown_content();
    sum.seems_confused = sum.seems_confused || chip.usage().seems_confused();
    chip.count_instructions(sum.instructions);
  }
  const chip_core& core = board_of(lcd).any_chip();
  const bus_events& events = board_of(lcd).record().events();
  const auto first = std::find_if(events.begin(), events.end(), [](const bus_event& each) {
    return each.what == bus_event::kind::write;
  });
  sum.needs_head_start = first != events.end() && core.type().reset.power_on &&
                         first->time < core.type().reset.power_on(core);
  return sum;
}

device copy_for_report(const device& lcd) {
  device copy = lcd;
  reporter{copy.log()}.judge_like(board_of(lcd).log());
  auto original = board_of(lcd).chips().begin();
  for (chip_on_bus& chip : board_of(copy).chips()) chip.take_unsaved_from(*original++);
  return copy;
}

}  // namespace lcdvp::detail
