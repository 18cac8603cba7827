#include "models/hd66712/type.hpp"

#include "models/hd66712/core.hpp"

namespace lcdvp::detail {
namespace {

constexpr volts upper_column_from{4.5};

// System Interface Timing Characteristics (1) and (2)
bus_spec bus(bus_kind kind, volts vcc) {
  const bool upper = vcc >= upper_column_from;
  const auto limit = [upper](std::string_view symbol, picoseconds below, picoseconds above) {
    return ac_limit{symbol, upper ? above : below};
  };
  const strobe_timing strobe{limit("tcycE", 1000ns, 500ns),
                             limit("PWEH", 450ns, 230ns),
                             {},
                             limit("tAS", 60ns, 40ns),
                             limit("tAH", 20ns, 10ns)};
  const serial_clock_timing clock{limit("tSCYC", 1000ns, 500ns), limit("tSCH", 400ns, 200ns),
                                  limit("tSCL", 400ns, 200ns)};
  bus_spec spec;
  spec.kind = kind;
  spec.first_data_pin = kind == bus_kind::m68_4 ? 4 : 0;
  spec.may_float = kind == bus_kind::m68_8 ? 0x0F : 0;
  spec.format = serial_format::synchronised;
  spec.parallel = {
      strobe,       strobe, limit("tDSW", 195ns, 80ns), {"tH", 10ns}, limit("tDDR", 360ns, 160ns),
      {"tDHR", 5ns}};
  spec.serial = {clock,
                 clock,
                 {"tSCYC", 20us},
                 {"tCSU", 60ns},
                 {"tCH", 20ns},
                 limit("tSISU", 200ns, 100ns),
                 limit("tSIH", 200ns, 100ns),
                 limit("tSOD", 360ns, 160ns),
                 {"tSOH", 0ns}};
  spec.timing_source = upper ? "System Interface Timing Characteristics (2)"
                             : "System Interface Timing Characteristics (1)";
  return spec;
}

chip_type describe() {
  chip_type type;
  type.name = "hd66712";
  type.title = "HD66712";
  for (int pin = 0; pin <= 33; ++pin) type.com_pins.push_back(say("COM", pin));
  type.seg_pins = 60;
  type.buses = {bus_kind::m68_8, bus_kind::m68_4, bus_kind::serial};
  type.rom_masks = {"A00", "A02"};
  type.ladder_on_board = true;
  type.rules =
      rules::shared_and({&rules::read_while_busy, &rules::stale_read, &rules::transfer_mismatch,
                         &rules::serial_framing, &rules::unintended_low_power,
                         &rules::shift_in_low_power, &rules::home_after_low_power,
                         &rules::mode_change_without_clear, &rules::partial_scroll_enable});
  type.vcc = {2.7_V, 5.5_V};
  type.external_clock = {125_kHz, 410_kHz};
  type.oscillator_spread = {190.0 / 270, 350.0 / 270};
  type.reset = {10ms, 0_clocks, 410_clocks,
                [](volts vcc) -> picoseconds { return vcc >= 4.5_V ? 15ms : 40ms; }};
  type.instruction_source = "Table 12";
  type.rom_image_bytes = 0x1000;  // Table 9
  type.bus = bus;
  type.make = [](const chip_settings& settings) -> std::unique_ptr<chip_core> {
    return std::make_unique<hd66712_core>(settings);
  };
  return type;
}

}  // namespace

const chip_type& hd66712_type() {
  static const chip_type type = describe();
  return type;
}

}  // namespace lcdvp::detail
