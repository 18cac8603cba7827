#include "tlm_sockets/pins/pin_checker.hpp"

#include "tlm_sockets/bus_rules.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr const char* advice_for_x =
    "Look for a second driver, or a register that was never given a value.";

constexpr std::uint32_t sampled_groups[] = {pin::rs, pin::rw, pin::sda, pin::data};

constexpr std::string_view label_of(std::uint32_t group) {
  return group == pin::data ? data_label : control_pin_of(group).label;
}

template <class Group>
bool is_member(const ac_limit& limit, const Group& group) {
  const std::less<const void*> before;
  return !before(&limit, &group) && before(&limit, &group + 1);
}

/// Words a time so that rounding does not make it look like the limit that it breaks.
std::string apart_from(const ac_limit& limit, picoseconds measured) {
  if (concat(measured) != concat(limit.time)) return concat(measured);
  return concat(std::chrono::abs(measured - limit.time),
                measured > limit.time ? " over " : " under ", limit.time);
}

}  // namespace

std::vector<const ac_limit*> measured_limits(const bus_spec& spec) {
  std::vector<const ac_limit*> limits;
  if (spec.kind == bus_kind::serial) {
    const serial_timing& bus = spec.serial;
    limits = {&bus.longest_cycle, &bus.select_setup, &bus.select_hold, &bus.input_setup,
              &bus.input_hold};
    for (const serial_clock_timing* clock : {&bus.write, &bus.read}) {
      limits.insert(limits.end(), {&clock->cycle, &clock->high, &clock->low});
    }
    return limits;
  }
  const parallel_timing& bus = spec.parallel;
  limits = {&bus.write_setup, &bus.write_hold};
  for (const strobe_timing* strobe : {&bus.write, &bus.read}) {
    limits.insert(limits.end(), {&strobe->cycle, &strobe->active, &strobe->idle,
                                 &strobe->address_setup, &strobe->address_hold});
  }
  return limits;
}

void pin_checker::describe(timing_margin& worst, const ac_limit& limit) const {
  worst.cycle =
      is_member(limit, spec_.parallel.write) || is_member(limit, spec_.serial.write) ? "write"
      : is_member(limit, spec_.parallel.read) || is_member(limit, spec_.serial.read) ? "read"
                                                                                     : "";
  worst.maximum = &limit == &spec_.serial.longest_cycle;
}

bool pin_checker::note(const ac_limit& limit, picoseconds from, picoseconds to) {
  const picoseconds measured = time_between(from, to);
  const bool maximum = &limit == &spec_.serial.longest_cycle;
  const picoseconds margin = maximum ? limit.time - measured : measured - limit.time;
  picoseconds& threshold = worth_noting_[slot_of(limit)];
  if (margin >= threshold) return false;
  if (limit.symbol.empty()) {
    threshold = picoseconds::min();
    return false;
  }
  threshold = std::max(margin, picoseconds{});
  const bool broken = margin.count() < 0 && margin <= -sample_period_;
  timing_margin& worst = worst_[slot_of(limit)];
  if (!worst.symbol.empty() && worst.margin() <= margin) return broken;
  describe(worst, limit);
  worst.symbol = limit.symbol;
  worst.limit = limit.time;
  worst.measured = measured;
  worst.judged = broken || margin >= sample_period_;
  return broken;
}

std::vector<timing_margin> pin_checker::margins_with(const pin_checker& other) const {
  std::vector<timing_margin> measured;
  for (std::size_t slot = 0; slot < slots; ++slot) {
    const timing_margin& ours = worst_[slot];
    const timing_margin& theirs = other.worst_[slot];
    const bool theirs_is_worse =
        ours.symbol.empty() || (!theirs.symbol.empty() && theirs.margin() < ours.margin());
    const timing_margin& worse = theirs_is_worse ? theirs : ours;
    if (!worse.symbol.empty()) measured.push_back(worse);
  }
  return measured;
}

void pin_checker::list_state(state_list& list) {
  list.add_duration("sample_period", sample_period_, {{}, never});
  const auto limits = measured_limits(spec_);
  list.add_each("limits", limits, [&](const ac_limit* limit) {
    timing_margin& worst = worst_[slot_of(*limit)];
    list.add_duration("threshold", worth_noting_[slot_of(*limit)],
                      {picoseconds::min(), unmeasured});
    list.add("symbol", worst.symbol);
    list.add_duration("limit", worst.limit, {{}, longest_interval});
    list.add_duration("measured", worst.measured, {-longest_interval, longest_interval});
    list.add("judged", worst.judged);
    if (!list.loading()) return;
    describe(worst, *limit);
    // A margin may outlive its device, and so must not view the loaded text.
    if (!worst.symbol.empty()) worst.symbol = limit->symbol;
  });
}

void pin_checker::require_at_most(const ac_limit& limit, const pin_event& from,
                                  const pin_event& to) {
  if (!note(limit, from.time, to.time)) return;
  log_.report(rules::bus_timing, limit.symbol, to.time, [&] {
    const picoseconds measured = time_between(from.time, to.time);
    return finding{concat(limit.symbol, " is ", apart_from(limit, measured),
                          ", but must be at most ", limit.time),
                   concat(limit.symbol, " is at most ", limit.time, " within a byte"),
                   spec_.timing_source, "Clock faster, and keep interrupts from pausing a byte."}
        .measuring(measured, limit.time);
  });
}

void pin_checker::require_period(picoseconds now, picoseconds period, bool chip_sends) {
  const auto require = [&](const ac_limit& limit, picoseconds length) {
    if (note(limit, {}, length)) report_period(limit, length, period, now);
  };
  if (spec_.kind != bus_kind::serial) {
    const parallel_timing& bus = spec_.parallel;
    return require((chip_sends && !spec_.latch_read ? bus.read : bus.write).cycle, period);
  }
  const serial_clock_timing& clock = chip_sends ? spec_.serial.read : spec_.serial.write;
  require(clock.cycle, period);
  require(spec_.serial.longest_cycle, period);
  require(clock.high, period / 2);
  require(clock.low, period - period / 2);
}

void pin_checker::report_period(const ac_limit& limit, picoseconds length, picoseconds period,
                                picoseconds now) {
  log_.report(rules::bus_timing, limit.symbol, now, [&] {
    const bool maximum = &limit == &spec_.serial.longest_cycle;
    const bool serial = spec_.kind == bus_kind::serial;
    const std::string bound = concat(maximum ? "at most " : "at least ", limit.time);
    const std::string cause =
        serial ? concat("the serial clock runs at ", hertz{1 / in_seconds(period)})
               : concat("that is the bus's time for a ",
                        &limit == &spec_.parallel.read.cycle ? "read" : "write");
    return finding{concat(limit.symbol, " is ", apart_from(limit, length), ", but must be ", bound,
                          ": ", cause),
                   concat(limit.symbol, " is ", bound, " at this supply voltage"),
                   spec_.timing_source,
                   serial ? concat(maximum ? "Raise" : "Lower", " the master's clock rate.")
                          : concat("Give the bus controller a cycle of ", bound, '.')}
        .measuring(length, limit.time);
  });
}

std::string pin_checker::names_of(std::uint32_t pins) const {
  std::vector<std::string> names;
  for (const control_pin& control : control_pin_table) {
    if ((pins & control.bit) != 0) names.emplace_back(control.label);
  }
  for (int line = 0; line < data_lines(spec_.kind); ++line) {
    if ((pins >> line & 1U) != 0) names.push_back(data_line_name(spec_, line));
  }
  return listed(names);
}

std::string pin_checker::words_for(const pin_event& event) const {
  constexpr std::string_view verbs[] = {" rose", " fell", " changed"};
  return concat(names_of(event.pins), verbs[static_cast<int>(event.what)]);
}

void pin_checker::report_timing(const ac_limit& limit, const pin_event& from, const pin_event& to,
                                access_site when) {
  log_.report(rules::bus_timing, limit.symbol, when, [&] {
    const picoseconds measured = time_between(from.time, to.time);
    const std::string gap =
        measured == picoseconds::zero()
            ? "just as"
            : concat(std::chrono::abs(measured), measured.count() < 0 ? " before" : " after");
    const bool again = from.pins == to.pins && from.what == to.what;
    return finding{
        concat(limit.symbol, " is ", apart_from(limit, measured), ", but must be at least ",
               limit.time, ": ", words_for(to), again ? " again " : " ", gap, ' ', words_for(from)),
        concat(limit.symbol, " is at least ", limit.time, " at this supply voltage"),
        spec_.timing_source,
        measured.count() < 0
            ? concat("The two edges are in the wrong order. Swap them, and leave at least ",
                     limit.time, " between them; check which level the strobe idles at.")
            : concat("Leave at least ", limit.time - measured, " more between the two edges."),
        range<picoseconds>{to.time - measured, to.time - measured + limit.time}}
        .measuring(measured, limit.time);
  });
}

void pin_checker::report_contention(std::uint32_t pins, access_site when) {
  log_.report(rules::bus_contention, {}, when, [&] {
    return finding{concat("the master drove ", names_of(pins), " while the chip put out read data"),
                   "the chip drives its data lines throughout a read, and just after it",
                   spec_.timing_source};
  });
}

void pin_checker::report_both_strobes(picoseconds now) {
  log_.report(rules::bus_contention, label_of(pin::wr), now, [&] {
    return finding{concat(label_of(pin::wr), " and ", label_of(pin::rd), " were low together"),
                   "a cycle either writes or reads", spec_.timing_source,
                   "Keep one strobe high while the other is low."};
  });
}

void pin_checker::report_both_chips(access_site when) {
  log_.report(rules::bus_contention, label_of(pin::e2), when, [&] {
    return finding{concat(label_of(pin::e), " and ", label_of(pin::e2),
                          " were high together in a read, so both chips drove the data lines"),
                   "a chip drives its data lines throughout a read", spec_.timing_source,
                   "Read one chip at a time."};
  });
}

void pin_checker::report_undefined(std::uint32_t pins, std::uint32_t driven, picoseconds now) {
  for (const std::uint32_t group : sampled_groups) {
    const std::uint32_t bad = pins & group;
    if (bad == 0) continue;
    log_.report(rules::undefined_input, label_of(group), now, [&] {
      std::vector<std::string> states;
      if ((bad & ~driven) != 0) states.push_back(concat(names_of(bad & ~driven), " undriven"));
      if ((bad & driven) != 0) states.push_back(concat(names_of(bad & driven), " at X"));
      return finding{concat("a strobe found ", listed(states)),
                     "a pin must be high or low when it is sampled", spec_.timing_source,
                     (bad & ~driven) == 0 ? advice_for_x : ""};
    });
  }
}

void pin_checker::report_undefined_controls(std::uint32_t pins, std::uint32_t driven,
                                            access_site when) {
  for (const control_pin& each : control_pin_table) {
    if ((pins & each.bit) == 0) continue;
    log_.report(rules::undefined_input, each.label, when, [&] {
      const bool at_x = (driven & each.bit) != 0;
      return finding{
          concat(each.label, " was ", at_x ? "at X" : "undriven", " after the master had started"),
          concat("the chip may take any level on ", each.label, " for an edge"),
          spec_.timing_source,
          at_x ? advice_for_x
               : "Keep the pin an output, or hold it at its idle level with a resistor."};
    });
  }
}

void pin_checker::report_i2c(unsigned address, picoseconds now) {
  log_.report(rules::serial_framing, "I2C", now, [&] {
    return finding{
        concat("the master sent an I2C message to address ", hex(address),
               ", and the chip took each acknowledge clock for a bit"),
        "on the bus \"serial\", CS* makes the frames, and a byte has eight clocks",
        "Start Byte Format",
        "Use the bus \"i2c\", which has START, STOP and acknowledge. In SystemC, that is an "
        "i2c_transactor. A real chip never acknowledges, so give a real module CS* and plain "
        "bytes."};
  });
}

void pin_checker::report_stray(std::uint32_t pins, picoseconds now) {
  log_.report(rules::stray_strobe, {}, now, [&] {
    return finding{
        concat(names_of(pins), " moved during the first strobe, which the chip took for an access"),
        "the chip cannot tell a port that is starting up from an access"};
  });
}

}  // namespace lcdvp::detail
