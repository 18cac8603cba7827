#include "platform/hosts/capture/replay_setup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "models/core/chip_type.hpp"
#include "platform/hosts/capture/channel_names.hpp"
#include "platform/hosts/capture/i2c_finder.hpp"
#include "platform/hosts/capture/sample_period.hpp"
#include "platform/input/input_error.hpp"
#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::platform {
namespace {

constexpr int inspected_changes = 100'000;

/// An expander's inputs switch where the I2C specification and the 74HC595's datasheet say.
range<volts> input_levels_of(const replay_options& options, const board& lcd_board) {
  if (options.link.has_backpack()) return {lcd_board.vcc * 0.3, lcd_board.vcc * 0.7};
  const detail::chip_type& chip = detail::type_of(lcd_board);
  return {chip.input_low(lcd_board.vcc), chip.input_high(lcd_board.vcc)};
}

/// By the Absolute Maximum Ratings of the chip, or of the expander before it.
volts highest_input_of(const replay_options& options, const board& lcd_board) {
  if (!options.link.has_backpack()) return lcd_board.vcc + volts{0.3};
  return lcd_board.vcc + volts{options.link.kind == link_kind::mcp23008 ? 0.6 : 0.5};
}

/// Looks for I2C on some channels of a capture that has just been opened.
std::optional<i2c_traffic> i2c_on(const replay_setup& setup,
                                  const std::vector<std::size_t>& channels) {
  return find_i2c(*open_capture(setup.source, setup.options.reading), channels);
}

std::string backpack_advice(const i2c_traffic& traffic) {
  const auto is_expander = [](unsigned address) { return address >> 3 == 4 || address >> 3 == 7; };
  const auto& all = traffic.addresses;
  const auto likely = std::find_if(all.begin(), all.end(), is_expander);
  const std::string seen =
      fmt::format("the capture is I2C, to address {:02X}", fmt::join(all, ", "));
  if (likely == all.end()) return seen + ", where no backpack can be; give --backpack ADDRESS";
  const std::string other =
      *likely >> 3 == 4 ? fmt::format(" (mcp23008:{:02X} for that expander)", *likely) : "";
  return fmt::format("{}; give --backpack {:02X}{}", seen, *likely, other);
}

wiring wiring_of(const replay_setup& setup, const capture& file) {
  const replay_options& options = setup.options;
  const std::string text = options.pins.value_or("");
  const auto given = with_location("--pins", [&] {
    if (!options.link.has_backpack()) return parse_pins(text);
    return parse_pins(text, link_pin_names(options.link), "scl=D0");
  });
  try {
    return options.link.has_backpack() ? find_link_wiring(file, given, options.link)
                                       : find_wiring(file, given);
  } catch (const input_error& error) {
    std::vector<std::size_t> first(std::min(file.channels.size(), most_i2c_candidates));
    for (std::size_t at = 0; at < first.size(); ++at) first[at] = at;
    const bool may_be_i2c = given.empty() && options.link.kind != link_kind::hc595;
    const auto traffic = may_be_i2c ? i2c_on(setup, first) : std::nullopt;
    if (!traffic) throw input_error{setup.source.name() + ": " + error.what()};
    throw input_error{fmt::format(
        "{}: {} --pins 'scl={},sda={}'", setup.source.name(),
        options.link.has_backpack()
            ? "the channels' names do not say which is which; by what they do, give"
            : backpack_advice(*traffic) + " and",
        printable(file.channels[traffic->scl].name), printable(file.channels[traffic->sda].name))};
  }
}

/// A module's open port, such as lcdvp_display's own, is Z for ever, and is no wire of the bus.
void drop_open_ports(replay_setup& setup) {
  const auto file = setup.open();
  const auto depth = [&](const wire& each) { return depth_of(file->channels[each.channel]); };
  std::size_t outermost = SIZE_MAX;
  for (const wire& each : setup.wiring.wires) outermost = std::min(outermost, depth(each));
  std::uint32_t open = 0;
  for (const wire& each : setup.wiring.wires) open |= depth(each) > outermost ? each.line : 0;
  open &= detail::optional_pins | pin::reset;
  capture_sample sample;
  for (int count = 0; open != 0 && count < inspected_changes && file->next(sample); ++count)
    open &= ~sample.levels.driven;
  if (open == 0) return;

  pin_assignments kept;
  for (const wire& each : setup.wiring.wires) {
    if ((each.line & open) == 0) kept.emplace(each.pin, each.end);
  }
  setup.wiring = find_wiring(*file, kept);
}

/// Whether a serial capture is I2C for the chip itself. Throws if it is I2C for anything else.
bool is_chips_own_i2c(const replay_setup& setup) {
  std::vector<std::size_t> channels;
  for (const wire& each : setup.wiring.wires) {
    if (each.line == pin::scl || each.line == pin::sda) channels.push_back(each.channel);
  }
  const auto traffic = channels.size() == 2 ? i2c_on(setup, channels) : std::nullopt;
  if (!traffic) return false;
  const bool has_addresses = detail::type_named(setup.lcd_board.chip).takes_i2c();
  const auto is_chips = [](unsigned address) { return address >> 2 == 0x38 >> 2; };
  if (has_addresses && std::any_of(traffic->addresses.begin(), traffic->addresses.end(), is_chips))
    return true;
  throw input_error{setup.source.name() + ": " + backpack_advice(*traffic)};
}

void inspect_changes(replay_setup& setup) {
  const auto file = setup.open();
  const std::optional<hertz> given = setup.options.reading.rate;
  const auto rate = given ? given : file->stated_rate;
  const bool exact = setup.options.exact || (!rate && file->simulated);
  if (rate && !exact) {
    setup.claimed_rate = rate;
    setup.sample_period = picoseconds{std::llround(1e12 / rate->value)};
  }
  // An oscilloscope may save fewer rows than it took samples.
  const picoseconds row_period = file->row_period.value_or(picoseconds{});
  const bool is_settled = exact || given || (rate && row_period < setup.sample_period * 3 / 2);
  if (is_settled && !setup.wiring.has(pin::reset)) return;

  std::set<picoseconds> intervals;
  capture_sample sample;
  picoseconds last{};
  int count = 0;
  for (; count < inspected_changes && file->next(sample); ++count) {
    // The first row of an export need not lie on a sample.
    if (count > 1) intervals.insert(sample.time - last);
    last = sample.time;
    const bool is_connected = setup.simulated && (sample.levels.driven & pin::reset) != 0;
    setup.drives_reset = setup.drives_reset || is_connected || resets(sample.levels);
  }
  if (count == inspected_changes && setup.wiring.has(pin::reset)) setup.drives_reset = true;
  if (is_settled) return;
  if (file->row_period && (intervals.empty() || *intervals.begin() > row_period / 2)) {
    setup.sample_period = row_period;
  } else if (!rate) {
    setup.sample_period = common_period(intervals);
  }
}

}  // namespace

std::unique_ptr<capture> replay_setup::open() const {
  auto file = open_capture(source, options.reading);
  for (const wire& each : wiring.wires) {
    if (each.channel >= file->channels.size())
      throw input_error{"the capture changed while it was read"};
    file->assign(each.channel, each.line);
  }
  file->on_progress = options.on_progress;
  return file;
}

replay_setup replay_setup::for_run_on(const board& own) const {
  replay_setup fitted = *this;
  fitted.lcd_board = own;
  fitted.options.reading.input_levels = input_levels_of(options, own);
  return fitted;
}

replay_setup inspect_capture(const replay_options& options, const board& lcd_board) {
  replay_setup setup{options, capture_source{options.file}, lcd_board};
  setup.options.reading.input_levels = input_levels_of(options, lcd_board);
  setup.options.reading.highest_input = highest_input_of(options, lcd_board);
  {
    const auto file = setup.open();
    setup.simulated = file->simulated;
    setup.wiring = wiring_of(setup, *file);
  }
  if (setup.simulated && !options.pins && !options.link.has_backpack()) drop_open_ports(setup);
  if (!options.link.has_backpack() && is_chips_own_i2c(setup))
    setup.wiring.link.kind = link_kind::i2c;
  inspect_changes(setup);
  return setup;
}

bool resets(const pin_levels& levels) { return (detail::low_pins(levels) & pin::reset) != 0; }

}  // namespace lcdvp::platform
