#include "models/core/bits.hpp"
#include "models/systemc/chip_shell.hpp"

namespace lcdvp {
namespace detail {
namespace {

template <class Ports>
int bindings(const Ports& ports) {
  int count = 0;
  for (const auto& port : ports) count += port.size();
  return count;
}

void write_bits(sc_core::sc_vector<optional_out<bool>>& ports, unsigned levels) {
  for (std::size_t pin = 0; pin < ports.size(); ++pin) {
    write_all(ports[pin], bit(levels, static_cast<int>(pin)));
  }
}

void follow_key_inputs(chip_shell& shell, key_ports& ports) {
  chip_on_bus& chip = shell.board().chips().front();
  if (bindings(ports.kin) != 0) shell.board().disconnect_keys();
  std::vector<optional_in<bool>*> inputs;
  for (auto& input : ports.kin) inputs.push_back(&input);
  shell.follow(inputs, "follow_keys", [&] {
    std::uint8_t low = 0;
    for (int pin = 0; pin < key_inputs; ++pin) {
      if (ports.kin[pin].size() != 0 && !ports.kin[pin]->read()) low |= 1 << pin;
    }
    const picoseconds now = kernel_time();
    chip.change_input(now, [&](chip_core& core) {
      core.keys()->set_keys(now, {low, low, low, low});
    });
  });
  shell.follow(std::array{&ports.rs}, "follow_rs", [&] {
    chip.change_input(kernel_time(), [all = ports.rs->read()](chip_core& core) {
      core.keys()->set_standby_scans_all_keys(all);
    });
  });
}

void drive_key_outputs(chip_shell& shell, key_ports& ports) {
  if (ports.irq_n.size() + bindings(ports.port) != 0) {
    shell.outputs().add([&ports](const chip_core& core) {
      write_all(ports.irq_n, !core.keys()->interrupting());
      write_bits(ports.port, core.keys()->ports());
      return core.keys()->next_interrupt_change();
    });
  }
  if (bindings(ports.kst) == 0) return;
  shell.outputs().add([&](const chip_core& core) {
    write_bits(ports.kst, ~core.keys()->active_strobes());
    // The inputs answer the strobes in kernel time, so a read that runs ahead of the kernel gets
    // what has been latched so far.
    if (bindings(ports.kin) != 0) {
      shell.board().chips().front().core().keys()->read_keys_from(core.keys()->scan_registers());
    }
    return core.keys()->next_strobe_change();
  });
}

}  // namespace
}  // namespace detail

void controller::attach(detail::key_ports& ports) {
  shell_->add_wiring_step([this, &ports] {
    const bool has_them = chip().scans_keys;
    shell_->refuse_unless(has_them, ports.irq_n, ports.irq_n.size());
    shell_->refuse_unless(has_them, ports.rs, ports.rs.size());
    shell_->refuse_unless(has_them, ports.port[0], detail::bindings(ports.port));
    shell_->refuse_unless(has_them, ports.kst[0], detail::bindings(ports.kst));
    shell_->refuse_unless(has_them, ports.kin[0], detail::bindings(ports.kin));
    if (!has_them) return;
    detail::follow_key_inputs(*shell_, ports);
    detail::drive_key_outputs(*shell_, ports);
  });
}

}  // namespace lcdvp
