#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/bus.hpp>
#include <lcdvp/violation.hpp>

namespace lcdvp {

struct chip_info {
  std::string_view name;              ///< The part number in lower case.
  std::string_view title;             ///< The part number as the datasheet prints it.
  std::vector<std::string> com_pins;  ///< In the order of the `com` signal.
  int seg_pins = 0;
  std::vector<bus_kind> buses;
  std::vector<std::string_view> rom_masks;
  bool ladder_on_board = false;
  bool has_id_pin = false;
  bool has_vci_pin = true;
  bool takes_segment_drivers = false;
  bool takes_common_driver = false;
  bool scans_keys = false;
  bool has_rf_table = false;
  std::vector<const rule*> rules;  ///< Those that can fire on the chip, the shared ones first.
  bool has_booster = true;         ///< Otherwise a module's ladder hangs from its V0 pin.
  bool has_reset_pin = true;
  bool has_internal_reset = false;
  /// The chips of several makers that can stand in for it, with its own first. May be empty.
  std::vector<std::string_view> variants{};
};

const std::vector<const chip_info*>& all_chips();

/// Throws std::invalid_argument, listing the chips, if there is none of that name.
const chip_info& chip_named(std::string_view name);

}  // namespace lcdvp
