#include "models/systemc/chip_shell.hpp"

namespace lcdvp {
namespace {

void add(detail::chip_shell& shell, bool chip_has_pin, detail::supply_port output) {
  shell.add_wiring_step([&shell, chip_has_pin, port = output.first] {
    shell.refuse_unless(chip_has_pin, *port, port->size());
  });
  shell.add_supply_output(std::move(output));
}

}  // namespace

void controller::attach(detail::external_ladder_ports& ports) {
  const bool has_them = chip().ladder_on_board && chip().has_booster;
  add(*shell_, has_them, {&ports.v5out2, [](const auto& out) { return out.booster[0]; }});
  add(*shell_, has_them, {&ports.v5out3, [](const auto& out) { return out.booster[1]; }});
}

void controller::attach(detail::booster_ports& ports) {
  const bool has_them = !chip().ladder_on_board;
  add(*shell_, has_them, {&ports.vlout, [](const auto& out) { return out.booster[0]; }});
  int next = 0;
  for (auto* port : {&ports.v1out, &ports.v2out, &ports.v3out, &ports.v4out, &ports.v5out}) {
    add(*shell_, has_them, {port, [rail = next++](const auto& out) { return out.rails[rail]; }});
  }
}

}  // namespace lcdvp
