#include "platform/hosts/capture/channel_names.hpp"

#include <algorithm>
#include <cctype>

#include <boost/algorithm/string/predicate.hpp>

#include "platform/hosts/capture/csv_cells.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

/// The result is in lower case. Saleae, oscilloscopes and Vivado each add an ending.
std::string bare_name(const std::string& name) {
  const heading_parts parts = split_heading(name);
  std::string bare = lower_case(volts_in_unit(parts.unit) ? parts.name : name);
  for (const std::string_view added : {"-digital", "-analog", "_obuf", "_ibuf"}) {
    const std::size_t at = bare.rfind(added);
    if (at != std::string::npos) bare.erase(at, added.size());
  }
  return bare;
}

/// Vivado puts a slash after each scope, and Quartus a bar.
std::string_view without_scopes(std::string_view name) {
  if (boost::ends_with(name, "r/w")) return name.substr(name.rfind('|') + 1);
  return name.substr(name.find_last_of("/|") + 1);
}

bool ends_in_name(const std::string& whole, const std::string& name) {
  return boost::ends_with(whole, name) &&
         (whole.size() == name.size() ||
          std::string_view{"./|"}.find(whole[whole.size() - name.size() - 1]) !=
              std::string_view::npos);
}

}  // namespace

std::string full_name(const channel& wire) {
  return wire.scope.empty() ? wire.name : wire.scope + '.' + wire.name;
}

std::size_t depth_of(const channel& wire) {
  const std::string name = lower_case(wire.name);
  const auto scopes_end = name.end() - without_scopes(name).size();
  return std::count(wire.scope.begin(), wire.scope.end(), '.') +
         std::count_if(name.begin(), scopes_end,
                       [](char each) { return each == '/' || each == '|'; });
}

bool has_name(const channel& wire, const std::string& name) {
  return ends_in_name(lower_case(full_name(wire)), lower_case(name));
}

bool has_bare_name(const channel& wire, const std::string& name) {
  return ends_in_name(bare_name(full_name(wire)), lower_case(name));
}

std::optional<usual_name> usual_pin_of(const channel& wire) {
  const std::string bare = bare_name(wire.name);
  auto found = usual_pin_name(bare);
  if (!found) found = usual_pin_name(without_scopes(bare));
  if (found && wire.scope == "lcd") found->prefixed = true;
  return found;
}

std::string usual_link_pin_of(const channel& wire) {
  std::string letters{without_scopes(bare_name(wire.name))};
  letters.erase(std::remove_if(letters.begin(), letters.end(),
                               [](unsigned char each) { return std::isalnum(each) == 0; }),
                letters.end());
  std::string_view name = letters;
  for (const char* prefix : {"lcd", "i2c1", "i2c2", "i2c", "twi", "spi"}) skip(name, prefix);
  if (name == "srclk" || name == "srck" || name == "shcp") return "scl";
  if (name == "ser" || name == "ds" || name == "dat") return "sda";
  if (name == "latch" || name == "lat" || name == "rclk" || name == "rck" || name == "stcp")
    return "latch";
  const auto usual = usual_pin_name(name);
  return usual ? usual->pin : "";
}

}  // namespace lcdvp::platform
