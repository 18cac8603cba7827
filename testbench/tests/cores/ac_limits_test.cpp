// A waveform exactly at a limit of an AC table passes, and one 1 ns beyond it fails.
#include <gmock/gmock.h>

#include <map>

#include <lcdvp/pins.hpp>

#include "rig.hpp"
#include "rule_coverage.hpp"
#include "tlm_sockets/pins/pin_encoder.hpp"

namespace lcdvp::test {
namespace {

using testing::ElementsAre;

constexpr picoseconds ample_time = 3us;

/// A waveform sets some pins to '0', '1' or 'Z' at each of its times.
using waveform = std::multimap<picoseconds, std::pair<std::uint32_t, char>>;

struct pin_rig {
  explicit pin_rig(const board& module) : lcd{static_cast<const chip_settings&>(module)} {
    count_fired_rules(log, module.chip);
  }

  strings play(const waveform& changes) {
    for (const auto& [time, change] : changes) {
      const auto& [pins, level] = change;
      levels.high = level == '1' ? levels.high | pins : levels.high & ~pins;
      levels.driven = level == 'Z' ? levels.driven & ~pins : levels.driven | pins;
      decoder->edge(time, levels);
    }
    strings fired;
    for (const violation& broken : log.entries())
      fired.push_back(broken.rule + ':' + broken.symbol);
    return fired;
  }

  detail::running_board lcd;
  detail::chip_on_bus& chip = lcd.chips().front();
  violation_log log;
  std::unique_ptr<pin_decoder> decoder = make_pin_decoder(chip.bus(), chip, log);
  pin_levels levels;
};

/// The times of the second of three cycles, or of a frame's twelfth bit.
struct cycle_times {
  picoseconds active = ample_time, idle = ample_time;
  picoseconds setup = 1us, hold = 1us;  ///< Of RS, or of the chip select.
  picoseconds data_setup = 1us, data_hold = 1us;
};

waveform parallel_cycles(const bus_spec& bus, bool reading, const cycle_times& times) {
  const bool i80 = is_80_system(bus.kind);
  const std::uint32_t strobe = !i80 ? pin::e : reading ? pin::rd : pin::wr;
  waveform wave{{0s, {~0U, '0'}},
                {0s, {pin::wr | pin::rd | (reading ? pin::rw : 0), '1'}},
                {0s, {reading ? pin::data : 0, 'Z'}}};
  const auto pulse = [&](picoseconds start, picoseconds length) {
    wave.insert({{start, {strobe, i80 ? '0' : '1'}}, {start + length, {strobe, i80 ? '1' : '0'}}});
  };
  const picoseconds start = 20us;
  const picoseconds end = start + times.active;
  pulse(10us, ample_time);
  pulse(start, times.active);
  pulse(end + times.idle, ample_time);
  wave.insert({start - times.setup, {pin::rs, '1'}});
  if (times.idle == ample_time) wave.insert({end + times.hold, {pin::rs, '0'}});
  if (!reading)
    wave.insert({{end - times.data_setup, {8, '1'}}, {end + times.data_hold, {8, '0'}}});
  return wave;
}

/// In `times`, `active` is the clock's high time and `idle` its low time.
waveform serial_frame(const bus_spec& bus, bool reading, const cycle_times& times, int bits = 16) {
  const bool addressed = bus.format == detail::serial_format::addressed;
  const unsigned start_byte = addressed ? 0x72 | (reading ? 1 : 0) : 0xFA | (reading ? 4 : 0);
  const unsigned frame = start_byte << 8 | (reading ? 0 : 0x10);
  waveform wave{{0s, {~0U, '0'}}, {0s, {pin::cs, '1'}}, {20us - times.setup, {pin::cs, '0'}}};
  picoseconds rise = 20us;
  for (int bit = 0; bit < bits; ++bit) {
    const cycle_times own =
        bit == 11 && times.active + times.idle == 2 * ample_time ? times : cycle_times{};
    const char level = reading && addressed && bit >= 8 ? 'Z' : "01"[frame >> (15 - bit) & 1];
    // The bit after the twelfth follows early; the others come just before their clock.
    if (bit != 12 || times.data_hold == 1us)
      wave.insert({rise - own.data_setup, {pin::sda, level}});
    if (bit == 11 && times.data_hold != 1us) wave.insert({rise + times.data_hold, {pin::sda, '0'}});
    wave.insert({rise, {pin::scl, '1'}});
    if (bit == 15) wave.insert({rise + times.hold, {pin::cs, '1'}});
    const cycle_times gap = bit == 13 ? times : cycle_times{};
    if (bit != 15) wave.insert({rise + gap.active, {pin::scl, '0'}});
    rise += gap.active + gap.idle;
  }
  return wave;
}

struct limit_case {
  detail::ac_limit limit;
  picoseconds cycle_times::*time;
  picoseconds active = ample_time;  ///< With a cycle time, `time` is the rest of the cycle.
  int beyond_ns = -1;
};

std::vector<limit_case> cases_of(const bus_spec& bus, bool reading) {
  if (bus.kind == bus_kind::serial) {
    const detail::serial_timing& limits = bus.serial;
    const detail::serial_clock_timing& clock = reading ? limits.read : limits.write;
    return {{clock.cycle, &cycle_times::idle, clock.high.time},
            {limits.longest_cycle, &cycle_times::idle, 1us, 1},
            {clock.high, &cycle_times::active},
            {clock.low, &cycle_times::idle},
            {limits.select_setup, &cycle_times::setup},
            {limits.select_hold, &cycle_times::hold},
            {reading ? detail::ac_limit{} : limits.input_setup, &cycle_times::data_setup},
            {reading ? detail::ac_limit{} : limits.input_hold, &cycle_times::data_hold}};
  }
  const detail::strobe_timing& strobe = reading ? bus.parallel.read : bus.parallel.write;
  return {{strobe.cycle, &cycle_times::idle, strobe.active.time},
          {strobe.active, &cycle_times::active},
          {strobe.idle, &cycle_times::idle},
          {strobe.address_setup, &cycle_times::setup},
          {strobe.address_hold, &cycle_times::hold},
          {reading ? detail::ac_limit{} : bus.parallel.write_setup, &cycle_times::data_setup},
          {reading ? detail::ac_limit{} : bus.parallel.write_hold, &cycle_times::data_hold}};
}

/// Visits each variant of each chip on each of its buses, in each column of its tables.
void for_each_table(const std::function<void(const board&, const bus_spec&)>& visit) {
  const std::vector<board> stock = boards::all();
  for (const chip_info* chip : all_chips()) {
    board module = *std::find_if(stock.begin(), stock.end(),
                                 [&](const board& each) { return each.chip == chip->name; });
    for (const detail::chip_type* type : detail::type_named(chip->name).all_variants()) {
      module.variant = type->variant;
      for (const bus_kind kind : chip->buses) {
        for (const volts vcc : {type->vcc.min, 3_V, type->vcc.max}) {
          SCOPED_TRACE(detail::concat(type->title, ' ', kind, " at ", vcc));
          module.bus = kind;
          module.vcc = vcc;
          visit(module, type->bus(kind, vcc));
        }
      }
    }
  }
}

TEST(ac_limits, each_passes_exactly_and_fails_1_ns_beyond) {
  int checked = 0;
  for_each_table([&](const board& module, const bus_spec& bus) {
    for (const bool reading : {false, true}) {
      for (const limit_case& each : cases_of(bus, reading)) {
        if (each.limit.symbol.empty() || (reading && bus.write_only)) continue;
        for (const int beyond : {0, each.beyond_ns}) {
          cycle_times times;
          times.active = each.active;
          times.*each.time =
              each.limit.time + 1ns * beyond - (each.active == ample_time ? 0s : each.active);
          const auto wave = bus.kind == bus_kind::serial ? serial_frame(bus, reading, times)
                                                         : parallel_cycles(bus, reading, times);
          EXPECT_EQ(pin_rig{module}.play(wave),
                    strings(std::abs(beyond), detail::concat("bus-timing:", each.limit.symbol)))
              << each.limit.symbol << (reading ? " of a read" : " of a write");
        }
        ++checked;
      }
    }
  });
  EXPECT_GT(checked, 500);
}

TEST(ac_limits, edges_in_the_wrong_order_are_not_told_to_move_further_apart) {
  pin_rig pins{boards::hd44780_16x2()};
  cycle_times times;
  times.hold = -100ns;
  ASSERT_THAT(pins.play(parallel_cycles(pins.chip.bus(), false, times)),
              ElementsAre("bus-timing:tAH"));
  EXPECT_THAT(pins.log.entries().front().advice, testing::HasSubstr("Swap them"));
}

TEST(ac_limits, read_data_are_valid_from_the_delay_to_the_hold_time_and_no_longer) {
  for_each_table([](const board& module, const bus_spec& bus) {
    if (bus.write_only) return;
    const bool serial = bus.kind == bus_kind::serial;
    const picoseconds delay = (serial ? bus.serial.output_delay : bus.parallel.read_delay).time;
    const picoseconds hold = (serial ? bus.serial.output_hold : bus.parallel.read_hold).time;
    const waveform wave = serial ? serial_frame(bus, true, {}) : parallel_cycles(bus, true, {});
    const picoseconds start = serial ? 20us + 17 * ample_time : 20us;  // The ninth clock falls.
    const picoseconds end = start + (serial ? 2 : 1) * ample_time;
    pin_rig pins{module};
    pins.play({wave.begin(), wave.upper_bound(start)});
    const auto valid = [&](picoseconds time) {
      const pin_levels levels = pins.decoder->chip_levels(time);
      return levels.driven != 0 && levels.unknown == 0;
    };
    EXPECT_FALSE(valid(start + delay - 1ns));
    EXPECT_TRUE(valid(start + delay));
    pins.play({wave.upper_bound(start), wave.upper_bound(end)});
    EXPECT_TRUE(hold == 0s || valid(end + hold - 1ns));
    EXPECT_FALSE(valid(end + hold));
  });
}

// The HD66751S's Read/Write modes 1 to 3 allow the short read.
TEST(ac_limits, a_read_that_only_fills_the_latch_may_be_as_short_as_a_write) {
  for (const bus_kind kind : {bus_kind::i80_16, bus_kind::m68_16}) {
    const bool i80 = is_80_system(kind);
    const auto fired_by = [&](std::uint16_t entry_mode, int earlier_reads, picoseconds pulse) {
      board module = boards::hd66751_128x128();
      module.bus = kind;
      pin_rig pins{module};
      bool rs = true;
      for (const int word : {0x05, int{entry_mode}, 0x12}) {
        pins.chip.write_cycle(0s, rs = !rs, static_cast<std::uint16_t>(word));
      }
      for (int read = 0; read < earlier_reads; ++read) pins.chip.read_cycle(0s, true);
      return pins.play(parallel_cycles(pins.chip.bus(), true, {pulse}));
    };
    const strings too_short_to_read{i80 ? "bus-timing:PWLR" : "bus-timing:PWEH"};
    EXPECT_EQ(fired_by(0x11, 0, 70ns), strings{});
    EXPECT_EQ(fired_by(0x11, 0, 69ns), strings{i80 ? "bus-timing:PWLW" : "bus-timing:PWEH"});
    EXPECT_EQ(fired_by(0x11, 1, 249ns), too_short_to_read) << "the second read gives data";
    EXPECT_EQ(fired_by(0x10, 0, 249ns), too_short_to_read) << "no logic operation";
  }
}

TEST(ac_limits, the_reset_pulse_passes_exactly_and_fails_1_ns_short) {
  for (const board& module : boards::all()) {
    if (!chip_named(module.chip).has_reset_pin) continue;
    for (const int less : {0, 1}) {
      rig lcd{module};
      lcd.wait(1s);
      lcd.pulse_reset(lcd.core().reset_pulse() - 1ns * less);
      EXPECT_EQ(lcd.fired(), strings(less, "bus-timing:tRES")) << module.name;
    }
  }
}

TEST(ac_limits, every_bus_reports_contention_and_undriven_inputs) {
  for_each_table([](const board& module, const bus_spec& bus) {
    const bool serial = bus.kind == bus_kind::serial;
    const auto cycles = [&](bool reading, char level) {
      waveform wave = serial ? serial_frame(bus, reading, {}) : parallel_cycles(bus, reading, {});
      const picoseconds from = serial ? 20us + 18 * ample_time - 500ns : 19us;
      wave.insert({from, {serial ? pin::sda : 1U << (data_lines(bus.kind) - 1), level}});
      if (serial) wave.insert({from + 2 * ample_time, {pin::sda, level}});
      if (!serial) wave.insert({from + 3500ns, {pin::data, level}});
      return pin_rig{module}.play(wave);
    };
    EXPECT_THAT(cycles(false, 'Z'),
                ElementsAre(serial ? "undefined-input:SDA" : "undefined-input:DB"));
    if (serial && (bus.write_only || bus.format == detail::serial_format::synchronised)) return;
    EXPECT_EQ(cycles(true, '0'), strings(bus.write_only ? 0 : 1, "bus-contention:"));
  });
}

TEST(ac_limits, a_port_that_starts_up_is_only_a_stray_strobe) {
  for_each_table([](const board& module, const bus_spec& bus) {
    if (bus.kind == bus_kind::serial) return;
    const waveform wave{{0s, {~0U, '0'}},
                        {0s, {pin::e | pin::rd | pin::rs, '1'}},
                        {1us, {pin::rs, '0'}},
                        {2us, {pin::e, '0'}},
                        {2us, {pin::wr, '1'}}};
    EXPECT_THAT(pin_rig{module}.play(wave), ElementsAre("stray-strobe:"));
  });
}

/// A second cycle, with CS* low from `lead` before its strobe until `lag` after it.
waveform selected_cycle(const bus_spec& bus, bool reading, picoseconds lead, picoseconds lag) {
  waveform wave = parallel_cycles(bus, reading, {});
  wave.erase(wave.lower_bound(20us + 2 * ample_time), wave.end());
  wave.insert({{15us, {pin::cs, '1'}},
               {20us - lead, {pin::cs, '0'}},
               {20us + ample_time + lag, {pin::cs, '1'}}});
  return wave;
}

// The HD66726's 68-system tables give 50 ns from "RS, R/W, CS* to E". By HD66732 Figure 71, only RS
// and R/W have a hold time.
TEST(ac_limits, chip_select_is_an_address_only_where_a_table_measures_from_it) {
  for_each_table([](const board& module, const bus_spec& bus) {
    if (bus.kind == bus_kind::serial) return;
    const bool is_address = module.chip == "hd66726" && !is_80_system(bus.kind);
    for (const bool reading : {false, true}) {
      const auto fired = [&](picoseconds lead, picoseconds lag) {
        return pin_rig{module}.play(selected_cycle(bus, reading, lead, lag));
      };
      EXPECT_EQ(fired(50ns, 20ns), strings{});
      for (const picoseconds lead : {49ns, 0ns, -100ns}) {
        EXPECT_EQ(fired(lead, 20ns), strings(is_address ? 1 : 0, "bus-timing:tASE"));
      }
      for (const picoseconds lag : {19ns, 0ns, -100ns}) {
        EXPECT_EQ(fired(50ns, lag), strings{});
      }
    }
  });
}

// HD66732 Figure 73: with a clock that idles high, tCSU ends as the clock first falls.
TEST(ac_limits, chip_select_is_set_up_before_the_first_edge_of_the_clock) {
  for_each_table([](const board& module, const bus_spec& bus) {
    if (bus.kind != bus_kind::serial) return;
    const detail::ac_limit& setup = bus.serial.select_setup;
    for (const int beyond : {0, 1}) {
      cycle_times times;
      times.setup = ample_time + setup.time - 1ns * beyond;
      waveform wave = serial_frame(bus, false, times);
      wave.insert({{1us, {pin::scl, '1'}}, {20us - ample_time, {pin::scl, '0'}}});
      EXPECT_EQ(pin_rig{module}.play(wave),
                strings(beyond, detail::concat("bus-timing:", setup.symbol)));
    }
  });
}

// The other tables of these chips measure from RS to CS*, as they do to the strobe.
TEST(ac_limits, rs_keeps_its_limits_around_a_chip_select_that_makes_the_pulse) {
  for_each_table([](const board& module, const bus_spec& bus) {
    if (module.chip != "hd66751s" && !is_80_system(bus.kind)) return;
    const auto fired = [&](picoseconds setup, picoseconds hold) {
      return pin_rig{module}.play({{0s, {~0U, '0'}},
                                   {0s, {pin::e | pin::rd | pin::cs, '1'}},
                                   {10us, {pin::cs, '0'}},
                                   {11us, {pin::cs, '1'}},
                                   {20us - setup, {pin::rs, '1'}},
                                   {20us, {pin::cs, '0'}},
                                   {21us, {pin::cs, '1'}},
                                   {21us + hold, {pin::rs, '0'}}});
    };
    const bool i80 = is_80_system(bus.kind);
    EXPECT_EQ(fired(50ns, 20ns), strings{});
    EXPECT_EQ(fired(49ns, 20ns), strings{i80 ? "bus-timing:tAS" : "bus-timing:tASE"});
    EXPECT_EQ(fired(50ns, 19ns), strings{i80 ? "bus-timing:tAH" : "bus-timing:tAHE"});
  });
}

TEST(ac_limits, the_encoder_keeps_every_parallel_limit_at_full_speed) {
  for_each_table([](const board& module, const bus_spec& bus) {
    if (bus.kind == bus_kind::serial) return;
    waveform wave;
    const auto record = [&](picoseconds time, pin_levels levels) {
      wave.insert({{time, {~levels.driven, 'Z'}},
                   {time, {levels.driven & levels.high, '1'}},
                   {time, {levels.driven & ~levels.high, '0'}}});
    };
    pin_rig behind{module};
    record(0s, detail::pin_encoder::idle_levels(bus));
    detail::pin_encoder encoder{bus, behind.chip, record, [](picoseconds, pin_levels) {}};
    for (const bool rs : {false, true, false}) {
      encoder.write_cycle(0s, rs, 0);
      if (!bus.write_only) encoder.read_cycle(0s, !rs);
    }
    EXPECT_EQ(pin_rig{module}.play(wave), strings{});
  });
}

}  // namespace
}  // namespace lcdvp::test
