#include "platform/input/backpack_options.hpp"

#include "models/seam/link.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/lcd_pins.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

struct named_expander {
  const char* name;
  link_wiring usual;
};

unsigned parse_address(std::string_view text) {
  const std::string lower = lower_case(trimmed(text));
  std::string_view digits = lower;
  skip(digits, "0x");
  if (const auto address = hex_value(digits)) return *address;
  throw input_error{in_quotes(text) + " is not an address in hex, such as 27"};
}

link_wiring parse_expander(std::string_view text) {
  const named_expander known[] = {{"pcf8574", link_wiring::pcf8574()},
                                  {"pcf8574a", link_wiring::pcf8574(0x3F)},
                                  {"mcp23008", link_wiring::mcp23008()},
                                  {"74hc595", link_wiring::hc595()}};
  const std::size_t colon = text.find(':');
  constexpr std::size_t longest_address = sizeof "0x27" - 1;
  if (colon == std::string_view::npos && trimmed(text).size() <= longest_address) {
    return link_wiring::pcf8574(parse_address(text));
  }
  link_wiring spec =
      known[choose("expander", trimmed(text.substr(0, colon)), names_of(known))].usual;
  if (colon == std::string_view::npos) return spec;
  if (spec.kind == link_kind::hc595) throw input_error{"a 74HC595 has no address"};
  spec.address = parse_address(text.substr(colon + 1));
  return spec;
}

// The three datasheets call a pin P0, GP0, and Q0 or QA.
int parse_expander_pin(std::string_view text) {
  const std::string lower = lower_case(text);
  std::string_view rest = lower;
  const bool output = skip(rest, "q");
  if (!output && !skip(rest, "gp")) skip(rest, "p");
  if (rest.size() == 1 && rest[0] >= '0' && rest[0] <= '7') return rest[0] - '0';
  if (rest.size() == 1 && output && rest[0] >= 'a' && rest[0] <= 'h') return rest[0] - 'a';
  throw input_error{in_quotes(text) + " is not a pin of the expander; give P0 to P7"};
}

}  // namespace

link_wiring parse_backpack(std::string_view text) {
  const link_wiring chosen = parse_expander(text);
  detail::validate(chosen, /*chips=*/1);
  return chosen;
}

backpack_wiring parse_backpack_pins(std::string_view text) {
  const pin_assignments pins =
      parse_pins(text, {"rs", "rw", "e", "e2", "d4", "d5", "d6", "d7", "bl", "bl_n"}, "rs=P0");
  const auto optional = [&](const std::string& name) -> std::optional<int> {
    if (pins.count(name) == 0) return std::nullopt;
    return parse_expander_pin(pins.at(name));
  };
  const auto needed = [&](const std::string& name) {
    if (const auto at = optional(name)) return *at;
    throw input_error{name + " is missing; give the whole wiring, with rs, e and d4 to d7"};
  };
  const bool active_low = pins.count("bl_n") != 0;
  if (active_low && pins.count("bl") != 0) throw input_error{"give bl or bl_n, but not both"};
  const backpack_wiring wiring{needed("rs"),
                               optional("rw"),
                               needed("e"),
                               optional("e2"),
                               {needed("d4"), needed("d5"), needed("d6"), needed("d7")},
                               optional(active_low ? "bl_n" : "bl"),
                               active_low};
  detail::validate({link_kind::hc595, 0, wiring}, /*chips=*/2);
  return wiring;
}

}  // namespace lcdvp::platform
