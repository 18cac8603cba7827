#pragma once

#include <deque>
#include <optional>

#include <lcdvp/controller.hpp>
#include <lcdvp/extension_drivers.hpp>

namespace lcdvp::detail {

struct drive_outputs {
  optional_out<drive_levels>& com;
  optional_out<drive_levels>& seg;
  sc_core::sc_vector<optional_out<double>>& rails;
  extension_ports& extension;
};

class line_wires {
 public:
  line_wires(const drive_outputs& chip, const chip_settings& settings);

  void feed(line_inputs& sink) {
    for (auto& driver : com_) sink.com.bind(driver);
    for (auto& driver : seg_) sink.seg.bind(driver);
    sink.rails.bind(rails_);
  }

 private:
  sc_core::sc_signal<bool>& new_wire(const char* name);

  std::deque<sc_core::sc_signal<drive_levels>> com_, seg_;
  sc_core::sc_vector<sc_core::sc_signal<double>> rails_{"rail_wires", rail_count};
  std::deque<sc_core::sc_signal<bool>> wires_;
  std::deque<segment_driver> segment_drivers_;
  std::optional<common_driver> common_driver_;
};

}  // namespace lcdvp::detail
