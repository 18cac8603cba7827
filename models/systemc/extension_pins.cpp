#include "models/systemc/chip_shell.hpp"

namespace lcdvp {
namespace detail {

void add_extension_group(output_driver& driver, extension_ports& ports) {
  int bound = 0;
  for (auto* port : {&ports.cl1, &ports.cl2, &ports.d, &ports.m, &ports.comd})
    bound += port->size();
  if (bound == 0) return;
  driver.add([&driver, &ports](const chip_core& /*core*/) {
    const auto [high, next_change] = driver.outputs().signals();
    write_all(ports.m, (high & output::m) != 0);
    write_all(ports.cl2, (high & output::cl2) != 0);
    write_all(ports.cl1, (high & output::cl1) != 0);
    write_all(ports.comd, (high & output::comd) != 0);
    write_all(ports.d, (high & output::d) != 0);
    return next_change;
  });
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
