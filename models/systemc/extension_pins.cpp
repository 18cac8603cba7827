#include "models/systemc/chip_shell.hpp"

namespace lcdvp {
namespace detail {
namespace {

/// During one raster line the chip shifts out the dots of the next, from the right. CL2 is high for
/// the first half of each dot, and CL1 for the second half of the last.
class extension_signals {
 public:
  explicit extension_signals(extension_ports& ports) : ports_{&ports} {}

  picoseconds operator()(const chip_core& core) {
    const extension_state state = core.extension();
    if (!state.clocks || !core.scanning()) return never;
    const scan_position at = core.position();
    if (std::exchange(line_count_, at.line_count) != at.line_count) {
      const bool has_dots = state.data && core.showing();
      next_row_ = has_dots ? core.raster().row(core.position_at(at.line_end), 0) : pin_set{};
    }
    const drive_phase phase = core.phase(at);
    if (std::exchange(phase_end_, phase.end) != phase.end)
      write_all(ports_->m, phase.polarity != 0);

    const std::int64_t dots_left =
        (at.line_end - 1 - core.clock().count_at(core.now())) / state.dot_clocks;
    const std::int64_t dot_end = at.line_end - dots_left * state.dot_clocks;
    const picoseconds end = core.clock().time_of(dot_end);
    const picoseconds middle = end - core.clock().duration({state.dot_clocks / 2.0});
    const bool first_half = core.now() < middle;
    write_all(ports_->cl2, first_half);
    write_all(ports_->cl1, !first_half && dots_left == 0);
    if (!first_half) {
      write_all(ports_->comd, at.line == state.comd_line);
      return end;
    }
    const std::int64_t seg = core.type().seg_pins + dots_left;
    write_all(ports_->d, seg < pin_set::capacity && next_row_[static_cast<int>(seg)]);
    return middle;
  }

 private:
  extension_ports* ports_;
  std::int64_t line_count_ = -1;
  std::int64_t phase_end_ = -1;
  pin_set next_row_;
};

}  // namespace

void add_extension_group(output_driver& driver, extension_ports& ports) {
  int bound = 0;
  for (auto* port : {&ports.cl1, &ports.cl2, &ports.d, &ports.m, &ports.comd})
    bound += port->size();
  if (bound != 0) driver.add(extension_signals{ports});
}

}  // namespace detail

void controller::attach(detail::extension_ports& ports) {
  shell_->add_wiring_step([this, &ports] {
    shell_->refuse_unless(chip().takes_common_driver, ports.comd, ports.comd.size());
    for (const auto* port : {&ports.cl1, &ports.cl2, &ports.d, &ports.m}) {
      shell_->refuse_unless(chip().takes_segment_drivers, *port, port->size());
    }
    detail::add_extension_group(shell_->outputs(), ports);
  });
}

}  // namespace lcdvp
