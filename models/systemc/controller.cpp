#include <lcdvp/controller.hpp>

#include <stdexcept>

#include "models/device/board_views.hpp"
#include "models/device/frame.hpp"
#include "models/device/saved_state.hpp"
#include "models/systemc/chip_shell.hpp"

namespace lcdvp {

chip_settings detail::settings_for(std::string_view chip, chip_settings settings) {
  if (settings.chip.empty()) settings.chip = chip;
  settings.chips = 1;
  if (settings.chip == chip) return settings;
  throw std::invalid_argument{
      concat("an ", chip, " module was given settings for ", settings.chip)};
}

detail::chip_shell& detail::shell_of(const controller& chip) { return *chip.shell_; }

device& detail::device_of(const controller& chip) { return chip.device_; }

controller::controller(const sc_core::sc_module_name& module_name, const chip_settings& settings)
    : controller{module_name, device{settings}} {}

controller::controller(const sc_core::sc_module_name& module_name, device lcd)
    : sc_module{module_name},
      device_{std::move(lcd)},
      shell_{std::make_unique<detail::chip_shell>(*this, detail::board_of(device_))} {}

controller::~controller() = default;

drive_pattern controller::pattern() {
  return detail::pattern_of(shell_->board().chips().front().core_at(detail::kernel_time()));
}

supply_levels controller::supplies() const {
  return detail::supplies_of(shell_->board(), detail::kernel_time());
}

supply_current controller::current() const {
  return detail::current_of(shell_->board(), detail::kernel_time());
}

chip_state controller::state() const { return device_.state(detail::kernel_time()); }

void controller::dump(std::ostream& out) const {
  shell_->board().reach(detail::kernel_time());
  out << name() << ": ";
  device_.dump(out);
}

const sc_core::sc_event& controller::frame_event() const { return shell_->frame_event(); }

const std::vector<violation>& controller::violations() const {
  return device_.violations(detail::kernel_time());
}

bool controller::passed(severity failing) const {
  return device_.passed(detail::kernel_time(), failing);
}

void controller::map_severities(bool on) { shell_->maps_severities = on; }

void controller::watch_glass(const glass& sheet) {
  validate(sheet, pin_set::capacity, pin_set::capacity);
  shell_->board().watch_glass(sheet);
}

std::vector<std::uint8_t> controller::save() const {
  shell_->board().reach(detail::kernel_time());
  return detail::save_state(shell_->board(), detail::kernel_time());
}

void controller::load(const std::vector<std::uint8_t>& bytes) {
  detail::load_state(shell_->board(), bytes, detail::kernel_time());
  shell_->take_inputs_again();
}

detail::socket_target& controller::target() { return shell_->board(); }

void controller::end_of_elaboration() { shell_->end_of_elaboration(); }

std::vector<hint> controller::hints() const { return device_.hints(detail::kernel_time()); }

void controller::end_of_simulation() { violations(); }

}  // namespace lcdvp
