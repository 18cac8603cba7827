#include "models/chips/hd66726/core.hpp"
#include "models/chips/hd66726/type.hpp"

namespace lcdvp::detail {

using core = hd66726_core;

void core::power_and_scan_control(operands given) {
  power_control(given);
  scanner_.set_halted(clock().count_at(now()), modes_.standby());
}

void core::key_scan_control(operands given) {
  update(r_.ire, given["IRE"]);
  if (modes_.standby()) return;
  scanner_.set_cycle(clock().count_at(now()), given["KF"]);
  changed();
}

void core::set_keys(picoseconds when, const key_rows& keys) {
  scanner_.set_keys(clock().count_at(when), keys);
}

key_rows core::scan_registers() const {
  if (!scans()) return {};
  return scanner_.registers(clock().count_at(now()));
}

std::uint8_t core::peek_keys() const {
  if (modes_.standby()) return 0;
  return latched_elsewhere_.value_or(scan_registers())[r_.next_scan_register];
}

void core::read_keys() {
  if (!scans()) {
    return report(rules::key_read_on_parallel_bus, "", [] {
      return finding{"a read with RS = 0 arrived on the parallel bus",
                     "that reads the keys, which are scanned only with the serial bus",
                     "System Interface"};
    });
  }
  if (modes_.standby() && !modes_.accepts(*this, "a key scan read")) return;
  tally.count_register_read(/*rs=*/false);
  r_.next_scan_register = (r_.next_scan_register + 1) % key_strobes;
}

unsigned core::active_strobes() const {
  if (!scans() || !power().powered()) return 0;
  if (modes_.standby()) return standby_scans_all_keys_ ? 0b1111 : 0b0001;
  return 1U << scanner_.strobe(clock().count_at(now()));
}

// In standby nothing is latched, and the inputs reach IRQ* directly.
bool core::interrupting() const {
  if (!r_.ire || inert()) return false;
  if (!modes_.standby()) return scan_registers() != key_rows{};
  for (int strobe = 0; strobe < key_strobes; ++strobe) {
    if (bit(active_strobes(), strobe) && scanner_.keys()[strobe] != 0) return true;
  }
  return false;
}

picoseconds core::next_strobe_change() const {
  if (!scans() || !power().powered() || modes_.standby()) return never;
  return clock().time_of(scanner_.next_edge(clock().count_at(now())));
}

picoseconds core::next_interrupt_change() const {
  return r_.ire && scan_registers() != scanner_.keys() ? next_strobe_change() : never;
}

}  // namespace lcdvp::detail
