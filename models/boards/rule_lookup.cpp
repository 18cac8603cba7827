#include "models/boards/rule_lookup.hpp"

#include <boost/algorithm/string/split.hpp>
#include <set>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {
namespace {

using symbol_set = std::set<std::string>;

symbol_set symbols_in(std::string_view list) {
  symbol_set symbols;
  if (!list.empty()) boost::split(symbols, list, [](char each) { return each == '|'; });
  return symbols;
}

void add_ac_limits(const chip_type& type, symbol_set& found) {
  for (const bus_kind kind : type.buses) {
    const bus_spec bus = type.bus(kind, type.vcc.max);
    const auto add = [&](std::initializer_list<ac_limit> limits) {
      for (const ac_limit& each : limits) found.emplace(each.symbol);
    };
    const parallel_timing& parallel = bus.parallel;
    const serial_timing& serial = bus.serial;
    for (const strobe_timing& each : {parallel.write, parallel.read})
      add({each.cycle, each.active, each.idle, each.address_setup, each.address_hold});
    for (const serial_clock_timing& each : {serial.write, serial.read})
      add({each.cycle, each.high, each.low});
    add({parallel.write_setup, parallel.write_hold, parallel.read_delay, parallel.read_hold,
         serial.longest_cycle, serial.select_setup, serial.select_hold, serial.input_setup,
         serial.input_hold, serial.output_delay, serial.output_hold});
  }
  found.erase("");
}

}  // namespace

rule_kind kind_of(const violation& broken, const chip_info& chip) {
  for (const rule* each : chip.rules) {
    if (each->name != broken.rule) continue;
    const rule_type& type = type_of(*each);
    return symbols_in(type.board_symbols).count(broken.symbol) != 0 ? rule_kind::board : type.kind;
  }
  return rule_kind::usage;
}

std::vector<std::string> symbols_of(const rule_type& broken, const chip_info& chip) {
  symbol_set found = symbols_in(broken.symbols);
  found.merge(symbols_in(broken.board_symbols));
  if (broken.further_symbols == chip_symbols::ac_limits) {
    add_ac_limits(type_named(chip.name), found);
  } else if (broken.further_symbols != chip_symbols::none) {
    for (const board& stock : boards::all()) {
      const std::unique_ptr<chip_core> core = type_named(stock.chip).make(stock);
      if (broken.further_symbols == chip_symbols::rams) {
        for (const ram& memory : core->rams()) found.emplace(memory.name());
      } else if (&core->type() == &type_named(chip.name)) {
        for (const std::string_view name : core->instruction_names()) found.emplace(name);
      }
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace lcdvp::detail
