#include <lcdvp/extension_drivers.hpp>

#include <stdexcept>

#include "models/core/polarities.hpp"
#include "models/systemc/methods.hpp"

namespace lcdvp {
namespace {

drive_levels levels_of(std::uint64_t active, int pins, std::uint8_t active_rail,
                       std::uint8_t idle_rail) {
  drive_levels levels{{}, static_cast<std::uint16_t>(pins), active_rail, idle_rail};
  levels.active.words[0] = active & ((std::uint64_t{1} << pins) - 1);
  return levels;
}

}  // namespace

segment_driver::segment_driver(const sc_core::sc_module_name& module_name)
    : sc_module{module_name} {
  seg.initialize({{}, outputs});
  detail::spawn_method("shift", {&cl2.neg()}, [this] { shift(); });
  detail::spawn_method("drive", {&cl1.neg(), &m.value_changed()}, [this] { drive(); });
}

void segment_driver::shift() {
  shifted_ = shifted_ << 1 | (d.read() ? 1 : 0);
  detail::write_all(d_out, (shifted_ >> (outputs - 1) & 1) != 0);
}

void segment_driver::drive() {
  if (cl1.negedge()) latched_ = shifted_;
  const detail::polarity_rails& rails = detail::polarities[m.read() ? 1 : 0];
  seg.write(levels_of(latched_, outputs, rails.seg_on, rails.seg_off));
}

common_driver::common_driver(const sc_core::sc_module_name& module_name, int outputs)
    : sc_module{module_name}, outputs_{outputs} {
  if (outputs < 1 || outputs > 40)
    throw std::invalid_argument{"a common driver has 1 to 40 outputs"};
  com.initialize({{}, static_cast<std::uint16_t>(outputs)});
  detail::spawn_method("drive", {&cl1.neg(), &m.value_changed()}, [this] { drive(); });
}

void common_driver::drive() {
  if (cl1.negedge()) shifted_ = shifted_ << 1 | (d.read() ? 1 : 0);
  const detail::polarity_rails& rails = detail::polarities[m.read() ? 1 : 0];
  com.write(levels_of(shifted_, outputs_, rails.com_selected, rails.com_idle));
}

}  // namespace lcdvp
