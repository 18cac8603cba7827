#pragma once

#include <lcdvp/drive_ports.hpp>

#include "models/panel/line_state.hpp"

namespace lcdvp::detail {

/// Call this at the end of elaboration, when the ports are bound.
template <class Port>
void watch(sc_core::sc_spawn_options& options, Port& port) {
  for (int i = 0; i < port.size(); ++i) options.set_sensitivity(port[i]);
}

inline void watch(sc_core::sc_spawn_options& options, line_inputs& ports) {
  watch(options, ports.com);
  watch(options, ports.seg);
  for (auto& rail : ports.rails) watch(options, rail);
}

inline void read_drive(line_inputs& ports, wire_levels& levels) {
  levels.com.resize(ports.com.size());
  levels.seg.resize(ports.seg.size());
  for (std::size_t i = 0; i < levels.com.size(); ++i) levels.com[i] = ports.com[i]->read();
  for (std::size_t i = 0; i < levels.seg.size(); ++i) levels.seg[i] = ports.seg[i]->read();
  for (int i = 0; i < rail_count; ++i) {
    if (ports.rails[i].size() != 0) levels.rails[i] = {ports.rails[i]->read()};
  }
}

}  // namespace lcdvp::detail
