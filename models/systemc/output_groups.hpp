// The outputs that every chip can have. Each function adds nothing if its ports are not bound.
#pragma once

#include <lcdvp/controller.hpp>

#include "models/systemc/methods.hpp"
#include "models/systemc/output_driver.hpp"

namespace lcdvp::detail {

using supply_port = std::pair<optional_out<double>*, std::function<volts(const supply_outputs&)>>;

std::vector<supply_port> rail_ports(sc_core::sc_vector<optional_out<double>>& rails);
/// The ports follow a settling supply in a few steps.
void add_supply_group(output_driver& driver, std::vector<supply_port> ports);
/// The ports change once a raster line.
void add_scan_group(output_driver& driver, optional_out<drive_levels>& com,
                    optional_out<drive_levels>& seg);
void add_extension_group(output_driver& driver, extension_ports& ports);

void add_frame_group(output_driver& driver, sc_core::sc_event& frame_began);
/// `sheet` is the part of the glass that the driver's chip drives.
void add_appearance_group(output_driver& driver, const glass& sheet, sc_core::sc_event& changed);

}  // namespace lcdvp::detail
