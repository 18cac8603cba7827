#include <algorithm>
#include <stdexcept>

#include <lcdvp/board.hpp>

#include "models/core/chip_type.hpp"
#include "models/core/power/supply.hpp"
#include "models/panel/wire_faults.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp {
namespace {

using detail::concat;
using detail::listed;

template <class... Parts>
void require(bool holds, const Parts&... complaint) {
  if (!holds) throw std::invalid_argument{concat(complaint...)};
}

// The limits lie far outside any datasheet's range, which is a matter for the rules. NaN fails.
template <class Quantity>
void require_sane(std::string_view name, Quantity value, Quantity least, Quantity most) {
  require(value >= least && value <= most, name, " is ", value, ", but must be from ", least,
          " to ", most);
}

template <class Items, class Item>
bool contains(const Items& items, const Item& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

void validate_rom(const chip_settings& settings, const detail::chip_type& type) {
  if (settings.rom_image.empty()) {
    require(type.rom_masks.empty() || contains(type.rom_masks, settings.rom), "the ", type.title,
            " has no ROM \"", settings.rom, "\"; its masks are ", listed(type.rom_masks));
    return;
  }
  require(type.rom_image_bytes != 0, "the ", type.title, " takes no ROM image");
  // A larger EPROM is fine, if the rest of it is erased or zero.
  const auto& image = settings.rom_image;
  const auto rest = image.begin() + std::min(image.size(), type.rom_image_bytes);
  require(
      std::all_of(rest, image.end(), [](std::uint8_t byte) { return byte == 0 || byte == 0xFF; }),
      "the ROM image ", settings.rom, " has ", image.size(), " bytes, but the ", type.title,
      "'s EPROM layout has ", type.rom_image_bytes);
}

void validate_ladder(const ladder_settings& ladder) {
  require_sane("the ladder's bias", ladder.bias, 4.0, 20.0);
  require_sane("the ladder's resistor", ladder.resistor, ohms{1}, ohms{1e9});
  require_sane("the ladder's contrast resistor", ladder.contrast, detail::contrast_resistors.min,
               detail::contrast_resistors.max);
  require(ladder.boost == 2 || ladder.boost == 3, "the ladder's boost is ", ladder.boost,
          ", but must be 2 or 3");
}

}  // namespace

void validate(const chip_settings& settings) {
  const detail::chip_type& type = detail::type_of(settings);
  require(contains(type.buses, settings.bus), "the ", type.title, " has no ", settings.bus,
          " bus; its buses are ", listed(type.buses));
  require_sane("vcc", settings.vcc, 0_V, 100_V);
  require_sane("vci", settings.vci.value_or(0_V), 0_V, 100_V);
  require_sane("vlcd", settings.vlcd.value_or(0_V), 0_V, 100_V);
  require_sane("v0", settings.v0, volts{-100}, 100_V);
  require_sane("logic", settings.logic.value_or(0_V), 0_V, 100_V);
  require(!settings.internal_reset_fails || type.has_internal_reset, "the ", type.title,
          " has no internal reset to fail");
  require_sane("fosc", settings.fosc, 1_kHz, 100'000_kHz);
  require_sane("booster_load", settings.booster_load, 0_uA, 1'000'000_uA);
  if (settings.rf) {
    require(type.has_rf_table, "the ", type.title, "'s model has no table for rf; set fosc");
    require(!settings.external_clock, "an external clock takes no rf");
    require_sane("rf", *settings.rf, 1_kohm * type.rf.rf.front() / 2,
                 1_kohm * type.rf.rf.back() * 2);
  }
  require_sane("head_start", settings.head_start.value_or(0s), picoseconds{}, picoseconds{24h});
  require(settings.id == 0 || settings.id == 1, "id is ", settings.id, ", but must be 0 or 1");
  require(settings.id == 0 || type.has_id_pin, "the ", type.title,
          " has no ID pin, so id must be 0");
  require(!settings.vci || type.has_vci_pin, "the ", type.title, " has no Vci pin",
          type.has_booster ? "; it boosts VCC" : "");
  require(settings.chips == 1 || settings.chips == 2, "chips is ", settings.chips,
          ", but must be 1 or 2");
  require(settings.chips == 1 || (settings.bus != bus_kind::serial && !is_80_system(settings.bus)),
          "two chips need a 68-system bus, on which each has an E of its own");
  const int most_drivers = type.most_segment_drivers;
  require(settings.segment_drivers >= 0 && settings.segment_drivers <= most_drivers, "the ",
          type.title, " takes at most ", most_drivers, " segment drivers");
  require(!settings.common_driver || type.takes_common_driver, "the ", type.title,
          " takes no common driver");
  validate_rom(settings, type);
  if (type.ladder_on_board) validate_ladder(settings.ladder);
}

void validate(const board& module) {
  validate(static_cast<const chip_settings&>(module));
  require_sane("key_bounce", module.key_bounce, picoseconds{}, picoseconds{1s});
  const chip_info chip = extended_chip(module);
  for (const wire_fault& fault : module.faults) {
    detail::wire_faults{detail::pins_of_one_chip(module)}.add(
        detail::on_its_chip(fault, module.chips).second);
  }
  validate(module.glass, static_cast<int>(chip.com_pins.size()), chip.seg_pins);
  const int coms = static_cast<int>(chip.com_pins.size()) / module.chips;
  for (const dot_area& area : module.glass.areas) {
    require(area.com / coms == (area.com + (area.rows - 1) * area.com_step) / coms,
            "an area of the glass has rows on both chips; make it two areas");
  }
}

}  // namespace lcdvp
