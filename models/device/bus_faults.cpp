#include "models/device/bus_faults.hpp"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/split.hpp>
#include <cctype>
#include <charconv>
#include <stdexcept>

#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

std::uint32_t line_named(std::string name, const bus_spec& bus) {
  if (name.size() > 1 && name[0] == 'd' && std::isdigit(static_cast<unsigned char>(name[1])) != 0)
    name.insert(1, "b");
  const control_pin* const control = control_pin_named(name);
  std::vector<std::string> names;
  for (const auto& [bit, plain] : pins_of(bus)) {
    if (boost::iequals(plain, name) || (control != nullptr && control->bit == bit)) return bit;
    names.push_back(plain);
  }
  throw std::invalid_argument{
      concat("the ", bus.kind, " bus has no line '", name, "'; its lines are ", listed(names))};
}

std::optional<std::uint64_t> strobes_to_pass(const std::vector<std::string>& words) {
  if (words.size() == 2) return 0;
  if (words.size() != 4 || words[2] != "after") return std::nullopt;
  std::uint32_t count = 0;
  const char* const end = words[3].data() + words[3].size();
  const auto [stop, error] = std::from_chars(words[3].data(), end, count);
  if (stop != end || error != std::errc{}) return std::nullopt;
  return count;
}

}  // namespace

std::variant<bus_fault, wire_fault> parse_fault(std::string_view text, const chip_type& chip,
                                                const bus_spec& bus) {
  using kind = bus_fault::kind;
  // A board's setting has colons between the same words.
  std::vector<std::string> words;
  boost::split(words, boost::to_lower_copy(std::string{text}, std::locale::classic()),
               boost::is_any_of(": \t\r\n"));
  words.erase(std::remove(words.begin(), words.end(), ""), words.end());
  const std::string first = words.empty() ? "" : words[0];
  using of_wires = wire_fault::kind;
  for (const auto& [name, what] : {std::pair{"cut", of_wires::cut},
                                   {"short", of_wires::shorted},
                                   {"swap", of_wires::swapped}}) {
    if (first != name) continue;
    for (std::string& wire : words) boost::to_upper(wire, std::locale::classic());
    return wire_fault{what, {words.begin() + 1, words.end()}};
  }
  if (first == "busy" && words.size() == 1) {
    if (chip.busy_flag != 0) return bus_fault{kind::busy};
    throw std::invalid_argument{concat("the ", chip.title, " has no busy flag")};
  }
  if (first == "open" && words.size() == 2) return bus_fault{kind::open, line_named(words[1], bus)};
  if (first == "stuck" && words.size() == 3 && (words[2] == "0" || words[2] == "1"))
    return bus_fault{kind::stuck, line_named(words[1], bus), words[2] == "1"};
  if (const auto after = strobes_to_pass(words); after && words[1] == "strobe") {
    if (first == "drop") return bus_fault{kind::dropped_strobe, 0, false, *after};
    if (first == "extra") return bus_fault{kind::extra_strobe, 0, false, *after};
  }
  throw std::invalid_argument{concat("'", text,
                                     "' is no fault; the faults are stuck LINE 0|1, open LINE, "
                                     "busy, drop strobe [after N], extra strobe [after N], cut "
                                     "WIRE, short WIRE WIRE and swap WIRE WIRE")};
}

void bus_faults::add(const bus_fault& fault) {
  if (fault.line == 0) {
    strobe_faults_.push_back(fault);
    strobe_faults_.back().after += strobes_;
    return;
  }
  forced_ |= fault.line;
  forced_high_ = (forced_high_ & ~fault.line) | (fault.high ? fault.line : 0);
  open_ = (open_ & ~fault.line) | (fault.what == bus_fault::kind::open ? fault.line : 0);
}

int bus_faults::strobes_seen(std::uint32_t strobe) {
  int seen = 1;
  const auto is_later = [this](const bus_fault& each) { return each.after != strobes_; };
  const auto due = std::stable_partition(strobe_faults_.begin(), strobe_faults_.end(), is_later);
  if (due != strobe_faults_.end()) seen = due->what == bus_fault::kind::extra_strobe ? 2 : 0;
  strobe_faults_.erase(due, strobe_faults_.end());
  ++strobes_;
  return cuts(strobe) ? 0 : seen;
}

}  // namespace lcdvp::detail
