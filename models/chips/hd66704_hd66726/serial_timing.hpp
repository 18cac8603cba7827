#pragma once

#include "models/core/bus/ac_table.hpp"

namespace lcdvp::detail {

inline serial_timing addressed_write_timing(ac_column limit) {
  serial_timing serial;
  serial.write.cycle = limit("tSCYC", 500ns, 200ns);
  serial.write.high = limit("tSCH", 230ns, 80ns);
  serial.write.low = limit("tSCL", 230ns, 80ns);
  serial.longest_cycle = {"tSCYC", 20us};
  serial.select_setup = {"tCSU", 60ns};
  serial.select_hold = {"tCH", 200ns};
  serial.input_setup = limit("tSISU", 100ns, 40ns);
  serial.input_hold = limit("tSIH", 100ns, 40ns);
  return serial;
}

}  // namespace lcdvp::detail
