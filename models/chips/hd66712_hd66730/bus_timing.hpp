#pragma once

#include "models/core/bus/ac_table.hpp"

namespace lcdvp::detail {

inline bus_spec synchronised_bus(bus_kind kind, ac_column limit) {
  bus_spec spec;
  spec.kind = kind;
  spec.format = serial_format::synchronised;
  spec.timing_source = limit.upper ? "System Interface Timing Characteristics (2)"
                                   : "System Interface Timing Characteristics (1)";
  spec.parallel.read_delay = limit("tDDR", 360ns, 160ns);
  spec.parallel.read_hold = {"tDHR", 5ns};
  serial_timing& serial = spec.serial;
  serial.write.cycle = limit("tSCYC", 1000ns, 500ns);
  serial.write.high = limit("tSCH", 400ns, 200ns);
  serial.write.low = limit("tSCL", 400ns, 200ns);
  serial.read = serial.write;
  serial.longest_cycle = {"tSCYC", 20us};
  serial.select_setup = {"tCSU", 60ns};
  serial.input_setup = limit("tSISU", 200ns, 100ns);
  serial.input_hold = limit("tSIH", 200ns, 100ns);
  serial.output_delay = limit("tSOD", 360ns, 160ns);
  return spec;
}

}  // namespace lcdvp::detail
