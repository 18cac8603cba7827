#include <stdexcept>

#include <lcdvp/hd66712.hpp>

#include "models/shell/chip_shell.hpp"

namespace lcdvp::detail {

chip_settings settings_for(std::string_view chip, chip_settings settings) {
  if (settings.chip.empty()) settings.chip = chip;
  if (settings.chip == chip) return settings;
  throw std::invalid_argument{say("a ", chip, " module was given settings for ", settings.chip)};
}

ladder_controller::ladder_controller(const sc_core::sc_module_name& module_name,
                                     const chip_settings& settings)
    : controller{module_name, settings} {
  shell().add_ladder_pins({&v1, &v2, &v3, &v4, &v5}, {&v5out2, &v5out3});
}

}  // namespace lcdvp::detail
