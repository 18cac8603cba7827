#include "models/device/running_board.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/device/evidence/unmeant_instruction.hpp"
#include "models/panel/geometry.hpp"

namespace lcdvp::detail {
namespace {

// The share of the debug addresses that each chip, and each of its RAMs, has.
constexpr std::uint64_t chip_window = 0x8000;
constexpr std::uint64_t ram_window = 0x1000;

struct ram_place {
  std::uint64_t chip, memory;
  int index;
};

ram_place place_of(std::uint64_t address) {
  const std::uint64_t offset = address - socket_target::ram_base;
  return {offset / chip_window, offset % chip_window / ram_window,
          static_cast<int>(offset % ram_window)};
}

}  // namespace

running_board::running_board(const board& module) : data_{module} {
  validate(data_);
  add_chips();
  watch_glass(data_.glass);
  for (const wire_fault& fault : data_.faults) add_wire_fault(fault, /*injected=*/false);
}

running_board::running_board(const chip_settings& settings) {
  validate(settings);
  static_cast<chip_settings&>(data_) = settings;
  add_chips();
}

void running_board::add_chips() {
  log_ = violation_log{std::string{type_of(data_).title}};
  reporter{log_}.add_explainer([this](violation& broken, lost_word& lost) {
    explain_unmeant_instruction(*this, broken, lost);
  });
  for (int place = 0; place < data_.chips; ++place) {
    chip_on_bus& chip = chips_.emplace_back(data_, log_, observers_, record_, place);
    chip.glass_wires().on_change.add([this] { on_glass_changed(); });
    all_chips_.members.push_back(&chip);
  }
  bus_ = &chips_.front().bus();
  selected_ = &chips_.front();
  // A cycle goes straight to its chips, unless keys may have bounced before it.
  if (!type().scans_keys || data_.key_bounce == 0s) {
    for (std::size_t index = 0; index < windows_.size(); ++index)
      windows_[index] = &chips_in(chips_of_window[index]);
  }
  if (!type().scans_keys) return;
  keys_.emplace(data_.key_bounce).on_change.add([this](picoseconds now, const key_rows& rows) {
    if (keys_connected_) show_keys(now, rows);
  });
}

void running_board::show_keys(picoseconds now, key_rows rows) {
  for (std::uint8_t& row : rows) row |= pulled_inputs_;
  const auto move = [&](chip_core& core) { core.keys()->set_keys(now, rows); };
  for (chip_on_bus& chip : chips_)
    now < chip.core().now() ? chip.change_input(now, move) : chip.change(now, move);
}

void running_board::pull_key_inputs(picoseconds now, std::uint8_t low) {
  keys().catch_up(now);
  pulled_inputs_ = low;
  show_keys(now, keys_->connections());
}

bus_target& running_board::chips_in(unsigned mask) {
  for (std::size_t place = 0; place < chips_.size(); ++place) {
    if (mask == 1U << place || chips_.size() == 1) return chips_[place];
  }
  return all_chips_;
}

std::unique_ptr<running_board> running_board::fresh_twin() const {
  const bool has_glass = !data_.glass.areas.empty() || !data_.glass.icons.empty();
  auto twin = has_glass ? std::make_unique<running_board>(data_)
                        : std::make_unique<running_board>(static_cast<const chip_settings&>(data_));
  if (watched_glass_) twin->watch_glass(*watched_glass_);
  twin->connect(wiring_);
  return twin;
}

std::shared_ptr<link> running_board::connect(const link_wiring& wiring, link_taps taps) {
  validate(wiring, data_.chips);
  const auto light = [this](bool on) { set_backlight(on); };
  link_ = std::make_shared<link>(wiring, link::display_side{*this, log_, data_.vcc, light},
                                 std::move(taps));
  wiring_ = wiring;
  if (wiring.has_backpack()) reporter{log_}.set_master_reads(wiring.outputs.rw.has_value());
  return link_;
}

keypad& running_board::keys() {
  if (!keys_) throw std::logic_error{concat("the ", type().title, " scans no keys")};
  return *keys_;
}

void running_board::watch_glass(const glass& sheet) {
  watched_glass_ = sheet;
  if (chips_.size() == 1) return chips_.front().set_glass(sheet);
  const auto coms = static_cast<int>(any_chip().wiring().com_pins.size());
  for (int place = 0; place < data_.chips; ++place)
    chips_[place].set_glass(part_of_glass(sheet, place * coms, coms));
}

void running_board::follow_bound_sockets() {
  const auto suits = [this](bus_kind kind) { return (kind == bus_kind::serial) == serial_bound_; };
  if (parallel_bound_ == serial_bound_ || suits(data_.bus) || chips_.size() > 1) return;
  if (wiring_.kind != link_kind::pins) return;
  const auto found = std::find_if(type().buses.begin(), type().buses.end(), suits);
  if (found == type().buses.end()) return;
  chips_.front().wire(data_.bus = *found);
  link_.reset();
}

void running_board::set_reset(picoseconds now, bool asserted) {
  if (!type().has_reset_pin) return;
  let_keys_bounce(now);
  for (chip_on_bus& chip : chips_) chip.set_reset(now, asserted);
}

void running_board::set_supply(picoseconds now, const supply_inputs& inputs) {
  let_keys_bounce(now);
  data_.v0 = inputs.v0.value_or(data_.v0);
  for (chip_on_bus& chip : chips_) chip.set_supply(now, inputs);
}

void running_board::set_clock(picoseconds now, hertz frequency) {
  frequency = std::clamp(frequency, external_clocks.min, external_clocks.max);
  supply_inputs changed = inputs();
  // A smaller change is only the rounding of the edges' times.
  if (changed.clock && std::abs(frequency / *changed.clock - 1) < 1e-3) return;
  changed.clock = frequency;
  set_supply(now, changed);
}

void running_board::set_contrast(picoseconds now, ohms resistance) {
  if (!type().ladder_on_board) {
    throw std::logic_error{concat("the ", type().title, "'s contrast is set by its registers")};
  }
  chip_settings turned = static_cast<const chip_settings&>(data_);
  turned.ladder.contrast = resistance;
  validate(turned);
  data_.ladder = turned.ladder;
  supply_inputs changed = inputs();
  changed.contrast = resistance;
  set_supply(now, changed);
}

void running_board::set_temperature(picoseconds now, double celsius) {
  glass changed = data_.glass;
  changed.temperature = celsius;
  validate(changed, pin_set::capacity, pin_set::capacity);
  reach(now);
  data_.glass = std::move(changed);
  watch_glass(data_.glass);
  on_glass_changed();
}

void running_board::set_backlight(bool on) {
  if (std::exchange(backlight_, on) != on) on_glass_changed();
}

void running_board::add_wire_fault(const wire_fault& fault, bool injected) {
  const auto [place, own] = on_its_chip(fault, data_.chips);
  chips_[place].glass_wires().add(own, injected);
}

void running_board::inject_fault(std::string_view text) {
  const auto parsed = parse_fault(text, type(), bus());
  if (const auto* of_wires = std::get_if<wire_fault>(&parsed))
    return add_wire_fault(*of_wires, /*injected=*/true);
  const auto& fault = std::get<bus_fault>(parsed);
  if (fault.what == bus_fault::kind::busy) {
    for (chip_on_bus& chip : chips_) chip.core().busy_flag_stuck = true;
    return;
  }
  faults_.add(fault);
  constexpr std::array strobes{pin::e, pin::e2};
  for (int place = 0; place < data_.chips; ++place)
    chips_[place].set_faults(&faults_, strobes.at(place));
}

void running_board::clear_faults() {
  faults_ = {};
  for (chip_on_bus& chip : chips_) {
    chip.set_faults(nullptr, 0);
    chip.core().busy_flag_stuck = false;
    chip.glass_wires().clear(/*only_injected=*/true);
  }
}

picoseconds running_board::ready_at() const {
  picoseconds ready = picoseconds::min();
  for (const chip_on_bus& chip : chips_) ready = std::max(ready, chip.core().ready_at());
  return ready;
}

void running_board::select_chips(unsigned mask) {
  mask &= (1U << data_.chips) - 1;
  if (mask != 0) selected_ = &chips_in(selected_mask_ = mask);
}

bool running_board::answers_to(std::uint64_t address) const {
  return socket_target::answers_to(address) && !faults_.cuts(pin::scl | pin::sda);
}

void running_board::judge_cut(picoseconds now, beat given) {
  if (!beats.loses_data(given, data_lines(bus().kind)) || ++beats.lost != 1) return;
  beats.first = {reporter{log_}.mark(now), given.value, given.bytes};
  observers_.first_cut_beat();
}

std::uint16_t running_board::peek_cycle(picoseconds now, std::uint64_t window, bool rs) {
  const unsigned mask = chips_.size() == 1 ? 1 : chips_of_window[window % chips_of_window.size()];
  std::uint16_t lines = 0xFFFF;
  for (int place = 0; place < data_.chips; ++place) {
    if ((mask >> place & 1) != 0) lines &= chips_[place].peek_cycle(now, rs);
  }
  return lines;
}

std::optional<std::uint8_t> running_board::peek_ram(std::uint64_t address) {
  const auto [chip, memory, index] = place_of(address);
  if (chip >= chips_.size()) return std::nullopt;
  const std::vector<ram>& rams = chips_[chip].core().rams();
  if (memory >= rams.size() || index >= rams[memory].size()) return std::nullopt;
  return rams[memory][index];
}

bool running_board::poke_ram(picoseconds now, std::uint64_t address, std::uint8_t value) {
  if (!peek_ram(address)) return false;
  const ram_place at = place_of(address);
  let_keys_bounce(now);
  chips_[at.chip].change(now,
                         [&](chip_core& core) { core.rams()[at.memory].write(at.index, value); });
  return true;
}

picoseconds running_board::latest_time() const {
  picoseconds latest{};
  for (const chip_on_bus& chip : chips_) latest = std::max(latest, chip.core().now());
  return latest;
}

void running_board::reach(picoseconds now) {
  let_keys_bounce(now);
  for (chip_on_bus& chip : chips_) chip.core_at(now);
}

void running_board::look(picoseconds now) {
  reach(now);
  if (link_) link_->conclude(now);
  for (chip_on_bus& chip : chips_) chip.look(now);
}

const std::vector<violation>& running_board::violations(picoseconds now) {
  reach(now);
  if (link_) link_->conclude(now);
  for (chip_on_bus& chip : chips_) chip.conclude(now);
  return log_.entries();
}

void running_board::finish(picoseconds now) {
  violations(now);
  for (chip_on_bus& chip : chips_) chip.finish(now);
}

void running_board::check_shown(picoseconds end, std::string_view master) {
  std::optional<access_site> written;
  for (chip_on_bus& chip : chips_) {
    chip.usage().glance();
    if (chip.usage().has_shown_content()) return;
    if (!written) written = chip.usage().first_content();
  }
  if (!written) return;
  reporter{log_}.report(rules::nothing_shown, {}, *written, [&] {
    return finding{
        concat(master, " wrote to the display, but none of that was on the glass by ", end), {}};
  });
}

bool running_board::was_accessed() {
  const bus_events& events = record_.events();
  const auto is_cycle = [](const bus_event& each) { return each.what <= bus_event::kind::read; };
  std::map<std::string, std::uint64_t> counts;
  for (const chip_on_bus& chip : chips_) chip.count_instructions(counts);
  return own_link().has_reached_chip() || std::any_of(events.begin(), events.end(), is_cycle) ||
         std::any_of(counts.begin(), counts.end(), [](auto& each) { return each.second != 0; }) ||
         chips_.front().usage().first_content();
}

bool running_board::seems_confused() {
  return std::any_of(chips_.begin(), chips_.end(),
                     [](chip_on_bus& chip) { return chip.usage().seems_confused(); });
}

void running_board::list_state(state_list& list) {
  const double earlier_celsius = (watched_glass_ ? *watched_glass_ : data_.glass).temperature;
  double celsius = earlier_celsius;
  list.add("temperature", celsius, glass_temperatures);
  if (celsius != earlier_celsius && watched_glass_) {
    glass changed = *watched_glass_;
    changed.temperature = data_.glass.temperature = celsius;
    watch_glass(changed);
  }
  list.add("backlight", backlight_);
  list.add_part("socket", [&] { open_frame.list_state(list); });
  list.add_part("wide beats", [&] { beats.list_state(list); });
  if (list.loading()) bursts = {};
  list.add_part("log", [&] { reporter{log_}.list_state(list); });
  list.add("late accesses", observers_.late_accesses, 0, state_list::highest_count);
  list.add_each("chip", chips_, [&](chip_on_bus& chip) { chip.list_state(list); });
  data_.ladder.contrast = inputs().contrast.value_or(data_.ladder.contrast);
  data_.v0 = inputs().v0.value_or(data_.v0);
  list.require(inputs().v0.has_value() != type().has_booster,
               "only a chip without a booster has V0");
  list.add("selected chips", selected_mask_, 1, (1 << data_.chips) - 1);
  select_chips(selected_mask_);
  if (keys_) list.add_part("keys", [&] { keys_->list_state(list); });
  list.add_part("pins", [&] { own_link().list_bare_pins(list); });
}

}  // namespace lcdvp::detail
