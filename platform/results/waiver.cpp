#include "platform/results/waiver.hpp"

#include <boost/algorithm/string/case_conv.hpp>

#include "models/boards/rule_lookup.hpp"
#include "models/core/rules/rules.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr auto not_found = std::string_view::npos;

}  // namespace

bool waiver::covers(std::string_view broken_rule, std::string_view broken_symbol,
                    picoseconds time) const {
  const auto is_broken = [&](const rule* each) { return each->name == broken_rule; };
  return std::any_of(rules.begin(), rules.end(), is_broken) && time >= from && time <= to &&
         (symbol.empty() || lower_case(broken_symbol) == symbol);
}

bool any_covers(const std::vector<waiver>& waivers, std::string_view broken_rule,
                std::string_view broken_symbol, picoseconds time) {
  return std::any_of(waivers.begin(), waivers.end(), [&](const waiver& each) {
    return each.covers(broken_rule, broken_symbol, time);
  });
}

const detail::rule_type& rule_named(const chip_info& chip, std::string_view name) {
  for (const rule* common : rules::named_on_any_chip()) {
    if (common->name == lower_case(name)) return detail::type_of(*common);
  }
  std::vector<std::string> names;
  names.reserve(chip.rules.size());
  for (const rule* known : chip.rules) names.emplace_back(known->name);
  return detail::type_of(*chip.rules[choose("rule", name, names)]);
}

std::string symbol_named(const detail::rule_type& broken, const chip_info& chip,
                         std::string_view name) {
  if (&broken == &rules::not_simulated) return boost::to_upper_copy(std::string{name});
  const std::vector<std::string> symbols = detail::symbols_of(broken, chip);
  if (symbols.empty())
    throw input_error{std::string{broken.name} + " has no symbols, so leave out " +
                      in_quotes(name)};
  return symbols[choose("symbol", name, symbols)];
}

waiver parse_waiver(std::string_view text, const chip_info& chip) {
  waiver made;
  if (const std::size_t at = text.find('@'); at != not_found) {
    const range<picoseconds> period = parse_period(text.substr(at + 1));
    made.from = period.min;
    made.to = period.max;
    text = text.substr(0, at);
  }
  if (const std::size_t colon = text.find(':'); colon != not_found) {
    made.symbol = lower_case(trimmed(text.substr(colon + 1)));
    if (made.symbol.empty()) throw input_error{"a symbol, such as tAS, must follow the colon"};
    text = text.substr(0, colon);
  }
  const detail::rule_type& broken = rule_named(chip, trimmed(text));
  if (!made.symbol.empty()) symbol_named(broken, chip, made.symbol);
  made.rules = {&broken};
  // A race behind a backpack breaks an AC limit too, so a waiver of that limit accepts it.
  if (&broken == &rules::bus_timing) made.rules.push_back(&rules::backpack_race);
  return made;
}

}  // namespace lcdvp::platform
