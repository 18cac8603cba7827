#include <algorithm>

#include "models/device/state_views.hpp"
#include "models/systemc/chip_shell.hpp"

namespace lcdvp {
namespace {

int bits_for(int highest) {
  int bits = 1;
  while (highest >> bits != 0) ++bits;
  return bits;
}

void trace_registers(sc_core::sc_trace_file* file, detail::chip_shell& shell, int place,
                     const std::string& prefix) {
  std::deque<unsigned>& values = shell.new_traced_values();
  const auto add_variable = [&](std::string_view name, int value, int highest) {
    std::string plain{name};
    std::replace(plain.begin(), plain.end(), '/', '_');
    sc_core::sc_trace(file, values.emplace_back(value), prefix + plain, bits_for(highest));
  };
  detail::for_each_register(shell.board().chips()[place].core(), add_variable);

  const auto copy_values = [&values](const detail::chip_core& core) {
    auto next = values.begin();
    detail::for_each_register(
        core, [&](std::string_view /*name*/, int value, int /*highest*/) { *next++ = value; });
    // The busy flag clears by itself.
    return core.free() ? never : core.timer().free_at();
  };
  shell.outputs(place).add(copy_values, detail::output_driver::wakes::at_each_word);
}

}  // namespace

void sc_trace(sc_core::sc_trace_file* file, const controller& chip, const std::string& name) {
  if (file == nullptr) return;
  detail::chip_shell& shell = detail::shell_of(chip);
  for (int place = 0; place < chip.bus().chips; ++place)
    trace_registers(file, shell, place, name + '.' + detail::chip_prefix(place));
}

}  // namespace lcdvp
