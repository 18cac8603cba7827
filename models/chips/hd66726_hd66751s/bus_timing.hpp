#pragma once

#include "models/core/bus/ac_table.hpp"

namespace lcdvp::detail {

/// Gives the limits of a 68-system table the symbols of the 80-system table with the same times.
inline void rename_for_80_system(parallel_timing& limits) {
  const auto rename = [](strobe_timing& strobe, std::string_view cycle, std::string_view low,
                         std::string_view high) {
    strobe.cycle.symbol = cycle;
    strobe.active.symbol = low;
    strobe.idle.symbol = high;
    strobe.address_setup.symbol = "tAS";
    strobe.address_hold.symbol = "tAH";
  };
  rename(limits.write, "tCYCW", "PWLW", "PWHW");
  rename(limits.read, "tCYCR", "PWLR", "PWHR");
  limits.write_setup.symbol = "tDSW";
  limits.write_hold.symbol = "tH";
  limits.read_delay.symbol = "tDDR";
  limits.read_hold.symbol = "tDHR";
}

/// Returns the HD66726's limits. The HD66751S differs only in the pause between reads.
inline bus_spec fast_parallel_bus(bus_kind kind, ac_column limit) {
  bus_spec spec;
  spec.kind = kind;
  spec.timing_source = is_80_system(kind) ? "80-system Bus Interface Timing Characteristics"
                                          : "68-system Bus Interface Timing Characteristics";
  parallel_timing& bus = spec.parallel;
  bus.write.cycle = limit("tCYCE", 600ns, 380ns);
  bus.write.active = limit("PWEH", 120ns, 70ns);
  bus.write.idle = limit("PWEL", 300ns, 150ns);
  bus.write.address_setup = {"tASE", 50ns};
  bus.write.address_hold = {"tAHE", 20ns};
  bus.read = bus.write;
  bus.read.cycle = limit("tCYCE", 800ns, 500ns);
  bus.read.active = limit("PWEH", 350ns, 250ns);
  bus.write_setup = {"tDSWE", 60ns};
  bus.write_hold = {"tHE", 20ns};
  bus.read_delay = limit("tDDRE", 300ns, 200ns);
  bus.read_hold = {"tDHRE", 5ns};
  if (is_80_system(kind)) rename_for_80_system(bus);
  return spec;
}

}  // namespace lcdvp::detail
