#include "models/chips/hd44780/type.hpp"

#include "models/chips/hd44780/core.hpp"

namespace lcdvp::detail {
namespace {

chip_type shared_type() {
  chip_type type = lcd2_type({&rules::late_function_set, &rules::early_poll});
  type.name = "hd44780";
  type.folds_lines = true;
  type.short_name = "hd44780u";
  type.com_pins = numbered_commons(1, 16);
  type.seg_pins = 40;
  type.buses = {bus_kind::m68_8, bus_kind::m68_4};
  type.has_booster = false;
  type.has_vci_pin = false;
  type.has_reset_pin = false;
  type.most_segment_drivers = 9;
  type.make = make_core<hd44780_core>;
  for (const hd44780_variant& each : hd44780_variants()) type.variants.push_back(each.name);
  return type;
}

hd44780_variant_type describe(const hd44780_variant& row) {
  hd44780_variant_type type{shared_type(), &row, {}};
  type.variant = row.name;
  type.title = row.title;
  type.cites = row.cites;
  type.cites.addresses = "Set DDRAM Address";
  type.times = row.times;
  type.polling = row.polling;
  type.external_clock = {125_kHz, row.highest_clock};
  type.turns_within_line = row.waveform == drive_waveform::type_a;
  type.input_high = [&row](volts vcc) { return row.at(vcc).vih.value_or(vcc * 0.7); };
  type.input_low = [&row](volts vcc) { return row.at(vcc).vil; };
  type.reset.internal = row.reset_limits;
  type.reset.transfers_to_step = row.transfers_to_step;
  type.reset.power_on = [&row](const chip_core& chip) {
    const supply_column& column = row.at(chip.inputs().vcc);
    return chip.internal_reset_fails() ? column.wait_if_reset_fails : column.reset;
  };
  type.bus = [&row](bus_kind kind, volts vcc) {
    bus_spec spec;
    spec.kind = kind;
    spec.timing_source = row.at(vcc).ac_source;
    spec.poll_delay = row.polling.before;
    add_lcd2_parallel_bus(spec, row.at(vcc).ac);
    return spec;
  };
  type.supply.drive = {3_V, row.at_5v.highest_drive};
  type.supply.highest_drive_below_4v5 = row.at_3v.highest_drive;
  type.supply.highest_v1_share = row.highest_v1_share;
  return type;
}

const chip_type& variant_type(std::size_t place) {
  static const auto types = [] {
    std::vector<hd44780_variant_type> all;
    for (const hd44780_variant& row : hd44780_variants())
      all.emplace_back(describe(row)).of_variant = variant_type;
    return all;
  }();
  return types.at(place);
}

}  // namespace

const chip_type& hd44780_type() { return variant_type(0); }

}  // namespace lcdvp::detail
