#include <lcdvp/display.hpp>

#include <stdexcept>

#include "models/device/board_views.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/geometry.hpp"
#include "models/systemc/chip_shell.hpp"
#include "models/systemc/wired_panel.hpp"

namespace lcdvp {

using detail::device_of;
using detail::kernel_time;

/// At `frame` level a display has no panel, since its device works the exposure out.
class any_display::parts {
 public:
  parts(any_display& lcd, drive level)
      : board{detail::board_of(device_of(lcd))}, has_panels{level != drive::frame} {
    if (lcd.chip().scans_keys) keys.reset(new key_matrix{"keys", board.keys()});
    board.on_glass_changed.add([this] { follow_glass(); });
    if (!has_panels && lcd.board().faults.empty()) return;
    wires.push_back(
        &own_.emplace(detail::drive_outputs{lcd.com, lcd.seg, lcd.rails, lcd}, board, 0, level));
    for (int place = 1; place < lcd.board().chips; ++place) {
      const std::string name = detail::concat("chip", place + 1);
      wires.push_back(
          &further_.emplace_back(name.c_str(), detail::shell_of(lcd), place, level).wired());
    }
  }

  void follow_glass() {
    for (detail::wired_panel* each : wires) each->set_temperature(board.data().glass.temperature);
    if (changed) changed->notify(sc_core::SC_ZERO_TIME);
  }

  detail::running_board& board;
  const bool has_panels;
  std::unique_ptr<key_matrix> keys;
  std::vector<detail::wired_panel*> wires;
  std::optional<sc_core::sc_event> changed;

 private:
  std::optional<detail::wired_panel> own_;
  std::deque<detail::further_chip> further_;
};

any_display::any_display(const sc_core::sc_module_name& module_name, const lcdvp::board& module,
                         drive level)
    : controller{module_name, device{module}}, parts_{std::make_unique<parts>(*this, level)} {
  attach(static_cast<detail::external_ladder_ports&>(*this));
  attach(static_cast<detail::booster_ports&>(*this));
  attach(static_cast<detail::extension_ports&>(*this));
  attach(static_cast<detail::key_ports&>(*this));
}

any_display::~any_display() = default;

const board& any_display::board() const { return device_of(*this).board(); }

exposure any_display::exposure() const {
  if (!parts_->has_panels) return detail::exposure_of(parts_->board, kernel_time());
  lcdvp::exposure seen;
  for (detail::wired_panel* each : parts_->wires) detail::stack(seen, each->measured());
  seen.backlight = parts_->board.backlight();
  if (seen.com_mean.empty() || detail::has_extension_drivers(board())) return seen;
  // The drive may take seconds to repeat, and a panel can only average what it has seen so far.
  lcdvp::exposure settled = detail::exposure_of(parts_->board, kernel_time());
  seen.com_mean = std::move(settled.com_mean);
  seen.seg_mean = std::move(settled.seg_mean);
  return seen;
}

picture any_display::picture(int scale) const { return draw(board().glass, exposure(), scale); }

std::vector<std::string> any_display::text() const { return device_of(*this).text(kernel_time()); }

snapshot any_display::snapshot() const {
  return detail::snapshot_of(parts_->board, kernel_time(), exposure());
}

const sc_core::sc_event& any_display::changed_event() const {
  if (parts_->changed) return *parts_->changed;
  parts_->changed.emplace();
  parts_->board.reach(kernel_time());
  const auto coms = static_cast<int>(extended_chip(board()).com_pins.size()) / board().chips;
  for (int place = 0; place < board().chips; ++place) {
    detail::add_appearance_group(detail::shell_of(*this).outputs(place),
                                 detail::part_of_glass(board().glass, place * coms, coms),
                                 *parts_->changed);
  }
  return *parts_->changed;
}

key_matrix& any_display::keys() {
  parts_->board.keys();  // Throws if there are none.
  return *parts_->keys;
}

fan_out& any_display::wires() {
  fan_out* const found = parts_->wires.empty() ? nullptr : parts_->wires.front()->single_wires();
  if (found == nullptr) throw std::logic_error{"a display has single wires only with drive::pin"};
  return *found;
}

void any_display::set_temperature(double celsius) {
  if (celsius != board().glass.temperature)
    device_of(*this).set_temperature(kernel_time(), celsius);
}

void any_display::set_contrast(ohms resistance) {
  device_of(*this).set_contrast(kernel_time(), resistance);
}

void any_display::set_backlight(bool on) { device_of(*this).set_backlight(on); }

void any_display::inject_fault(std::string_view fault) { device_of(*this).inject_fault(fault); }

void any_display::clear_faults() { device_of(*this).clear_faults(); }

void any_display::load(const std::vector<std::uint8_t>& bytes) {
  const auto surroundings = [this] {
    return std::pair{board().glass.temperature, parts_->board.backlight()};
  };
  const auto before = surroundings();
  const key_rows connections = parts_->keys ? parts_->keys->connections() : key_rows{};
  controller::load(bytes);
  if (surroundings() != before) parts_->follow_glass();
  if (!parts_->keys) return;
  key_matrix& matrix = *parts_->keys;
  matrix.wake();
  if (matrix.connections() != connections) (*matrix.listeners_)(matrix.connections());
}

}  // namespace lcdvp
