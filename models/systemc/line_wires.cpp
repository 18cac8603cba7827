#include "models/systemc/line_wires.hpp"

#include "models/core/chip_type.hpp"

namespace lcdvp::detail {

using sc_core::sc_gen_unique_name;

line_wires::line_wires(const drive_outputs& chip, const chip_settings& settings) {
  extension_ports& extension = chip.extension;
  chip.com.bind(com_.emplace_back("com_wires"));
  chip.seg.bind(seg_.emplace_back("seg_wires"));
  chip.rails.bind(rails_);
  if (!has_extension_drivers(settings)) return;

  auto& cl1 = new_wire("cl1_wire");
  auto& cl2 = new_wire("cl2_wire");
  auto& m = new_wire("m_wire");
  extension.cl1.bind(cl1);
  extension.cl2.bind(cl2);
  extension.m.bind(m);
  optional_out<bool>* data = &extension.d;
  for (int i = 0; i < settings.segment_drivers; ++i) {
    segment_driver& driver = segment_drivers_.emplace_back(sc_gen_unique_name("segment_driver"));
    auto& wire = new_wire("d_wire");
    data->bind(wire);
    driver.d.bind(wire);
    driver.cl1.bind(cl1);
    driver.cl2.bind(cl2);
    driver.m.bind(m);
    driver.seg.bind(seg_.emplace_back(sc_gen_unique_name("seg_wires")));
    data = &driver.d_out;
  }
  if (!settings.common_driver) return;

  // The common driver takes over the chip's last COM pin.
  const auto outputs =
      pins_of_one_chip(settings).com_pins.size() - chip_named(settings.chip).com_pins.size() + 1;
  common_driver& driver = common_driver_.emplace("common_driver", static_cast<int>(outputs));
  auto& comd = new_wire("comd_wire");
  extension.comd.bind(comd);
  driver.d.bind(comd);
  driver.cl1.bind(cl1);
  driver.m.bind(m);
  driver.com.bind(com_.emplace_back(sc_gen_unique_name("com_wires")));
}

sc_core::sc_signal<bool>& line_wires::new_wire(const char* name) {
  return wires_.emplace_back(sc_gen_unique_name(name));
}

}  // namespace lcdvp::detail
