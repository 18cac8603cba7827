#include "models/boards/rule_lookup.hpp"

#include <boost/algorithm/string/split.hpp>
#include <set>

#include "models/core/chip_core.hpp"
#include "tlm_sockets/pins/pin_checker.hpp"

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
    for (const ac_limit* limit : measured_limits(bus)) found.emplace(limit->symbol);
    for (const ac_limit& limit : {bus.parallel.read_delay, bus.parallel.read_hold,
                                  bus.serial.output_delay, bus.serial.output_hold})
      found.emplace(limit.symbol);
  }
  found.erase("");
}

}  // namespace

rule_kind kind_of(const violation& broken, const chip_info& chip) {
  for (const rule* each : chip.rules) {
    if (each->name == broken.rule) return type_of(*each).kind;
  }
  return rule_kind::usage;
}

std::vector<std::string> symbols_of(const rule_type& broken, const chip_info& chip) {
  symbol_set found = symbols_in(broken.symbols);
  if (broken.further_symbols == chip_symbols::ac_limits) {
    for (const chip_type* each : type_named(chip.name).all_variants()) add_ac_limits(*each, found);
  } else if (broken.further_symbols != chip_symbols::none) {
    for (const board& stock : boards::all()) {
      const std::unique_ptr<chip_core> core = type_named(stock.chip).make(stock);
      if (broken.further_symbols == chip_symbols::rams) {
        for (const ram& memory : core->rams()) found.emplace(memory.name());
      } else if (&core->type() == &type_named(chip.name)) {
        for (const table_row& row : core->table_rows()) found.emplace(row.name);
      }
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace lcdvp::detail
