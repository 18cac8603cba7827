// The SystemC side of every board: it follows the input signals, and starts the outputs.
#pragma once

#include <deque>

#include "models/device/running_board.hpp"
#include "models/systemc/output_groups.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::detail {

class chip_shell {
 public:
  chip_shell(controller& ports, running_board& lcd);

  running_board& board() { return board_; }
  /// Returns the driver of a chip's outputs. `place` counts the board's chips from 0.
  output_driver& outputs(int place = 0) { return outputs_.at(place); }

  /// A chip's module names its own ports with these, before the end of elaboration.
  void add_supply_output(supply_port port) { supply_outputs_.push_back(std::move(port)); }
  /// The step runs at the end of elaboration, when it is known what is bound.
  void add_wiring_step(std::function<void()> step) { wiring_steps_.push_back(std::move(step)); }
  /// Stops elaboration if a port is bound to a pin that this chip lacks.
  void refuse_unless(bool chip_has_pin, const sc_core::sc_port_base& port, int bindings) const;

  /// Calls `take` at the start, whenever the signal of a bound port changes, and after a load.
  template <class Ports>
  void follow(const Ports& ports, const char* name, const std::function<void()>& take) {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    bool any_bound = false;
    for (auto* port : ports) {
      if (port->size() == 0) continue;
      options.set_sensitivity((*port)[0]);
      any_bound = true;
    }
    if (!any_bound) return;
    sc_core::sc_spawn(take, name, &options);
    input_takers_.push_back(take);
  }

  void end_of_elaboration();
  /// A loaded state has brought inputs of its own, which the bound signals now override.
  void take_inputs_again();

  const sc_core::sc_event& frame_event();
  /// Keeps the values of the traced registers, which a trace file reads by their addresses.
  std::deque<unsigned>& new_traced_values() { return traced_values_.emplace_back(); }

  bool maps_severities = false;

 private:
  void report(const violation& broken) const;
  void report_late_access(picoseconds lag) const;
  void report_cut_beat() const;
  void check_bindings() const;
  void take_supply();
  void follow_clock();
  void take_clock(hertz frequency);

  controller& ports_;
  running_board& board_;
  std::vector<supply_port> supply_outputs_;
  std::vector<std::function<void()>> wiring_steps_;
  std::vector<std::function<void()>> input_takers_;
  std::optional<hertz> external_clock_;
  std::optional<sc_core::sc_event> frame_began_;
  std::deque<std::deque<unsigned>> traced_values_;
  std::deque<output_driver> outputs_;
};

}  // namespace lcdvp::detail
