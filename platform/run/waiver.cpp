#include "platform/run/waiver.hpp"

#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr auto nowhere = std::string_view::npos;

void take_period(waiver& made, std::string_view text) {
  const std::size_t dots = text.find("..");
  if (dots == nowhere) throw input_error{in_quotes(text) + " is not FROM..TO, as in 0..20ms"};
  if (dots > 0) made.from = parse_time(text.substr(0, dots));
  if (dots + 2 < text.size()) made.to = parse_time(text.substr(dots + 2));
  if (made.to < made.from) throw input_error{in_quotes(text) + " ends before it starts"};
}

}  // namespace

bool waiver::covers(std::string_view broken_rule, std::string_view broken_symbol,
                    picoseconds time) const {
  return broken_rule == rule && time >= from && time <= to &&
         (symbol.empty() || lower_case(broken_symbol) == symbol);
}

const rule& rule_named(const chip_info& chip, std::string_view name) {
  std::vector<std::string> names;
  names.reserve(chip.rules.size());
  for (const rule* known : chip.rules) names.emplace_back(known->name);
  return *chip.rules[choose("rule", name, names)];
}

waiver parse_waiver(std::string_view text, const chip_info& chip) {
  waiver made;
  if (const std::size_t at = text.find('@'); at != nowhere) {
    take_period(made, text.substr(at + 1));
    text = text.substr(0, at);
  }
  if (const std::size_t colon = text.find(':'); colon != nowhere) {
    made.symbol = lower_case(trimmed(text.substr(colon + 1)));
    if (made.symbol.empty()) throw input_error{"a symbol, such as tAS, must follow the colon"};
    text = text.substr(0, colon);
  }
  made.rule = rule_named(chip, trimmed(text)).name;
  return made;
}

}  // namespace lcdvp::platform
