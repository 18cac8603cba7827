// Traces a `com` or `seg` signal pin by pin. Its value has no variable for each, so a process keeps
// them.
#include <lcdvp/controller.hpp>
#include <lcdvp/drive_ports.hpp>

#include "tlm_sockets/wording.hpp"

namespace lcdvp {
namespace {

using drive_signal = sc_core::sc_signal_in_if<drive_levels>;

template <class Wanted, class Test>
Wanted* find_object(const Test& test, const std::vector<sc_core::sc_object*>& among =
                                          sc_core::sc_get_top_level_objects()) {
  for (sc_core::sc_object* each : among) {
    auto* found = dynamic_cast<Wanted*>(each);
    if (found != nullptr && test(*found)) return found;
    if ((found = find_object<Wanted>(test, each->get_child_objects())) != nullptr) return found;
  }
  return nullptr;
}

std::vector<std::string> numbered(std::string_view kind, int count) {
  std::vector<std::string> names;
  for (int pin = 1; pin <= count; ++pin) names.push_back(detail::concat(kind, pin));
  return names;
}

/// Only a chip has names for its pins.
std::vector<std::string> pin_names_of(const drive_signal& signal) {
  const auto drives = [&](auto& port) {
    for (int index = 0; index < port.size(); ++index) {
      if (port[index] == &signal) return true;
    }
    return false;
  };
  if (auto* chip = find_object<controller>([&](controller& each) { return drives(each.com); }))
    return chip->chip().com_pins;
  if (auto* chip = find_object<controller>([&](controller& each) { return drives(each.seg); }))
    return numbered("SEG", chip->chip().seg_pins);
  return numbered("pin", signal.read().pins);
}

void trace_members(sc_core::sc_trace_file* file, const drive_levels& levels,
                   const std::string& name) {
  sc_core::sc_trace(file, levels.active_rail, name + ".active_rail", 3);
  sc_core::sc_trace(file, levels.idle_rail, name + ".idle_rail", 3);
  for (std::size_t word = 0; word < levels.active.words.size(); ++word)
    sc_core::sc_trace(file, levels.active.words[word], detail::concat(name, ".active_", word * 64));
}

}  // namespace

void sc_trace(sc_core::sc_trace_file* file, const drive_levels& levels, const std::string& name) {
  if (file == nullptr) return;
  const drive_signal* const signal =
      find_object<drive_signal>([&](const drive_signal& each) { return &each.read() == &levels; });
  if (signal == nullptr) return trace_members(file, levels, name);

  // Ports are bound only later, and the file takes traces until the first delta cycle is over.
  const auto follow = [file, signal, name,
                       rails = std::optional<std::vector<unsigned>>{}]() mutable {
    if (!rails) {
      const std::vector<std::string> names = pin_names_of(*signal);
      rails.emplace(names.size());
      for (std::size_t pin = 0; pin < names.size(); ++pin)
        sc_core::sc_trace(file, (*rails)[pin], name + '.' + names[pin], 3);
    }
    int pin = 0;
    for (unsigned& rail : *rails) rail = signal->read().rail(pin++);
  };
  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.set_sensitivity(&signal->value_changed_event());
  sc_core::sc_spawn(follow, sc_core::sc_gen_unique_name("lcdvp_trace"), &options);
}

}  // namespace lcdvp
