#include "platform/input/wire_faults.hpp"

#include <boost/algorithm/string/case_conv.hpp>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

// The names are in the order of wire_fault::kind.
const std::vector<std::string> kinds{"cut", "short", "swap"};

}  // namespace

std::vector<wire_fault> parse_faults(std::string_view text) {
  std::vector<wire_fault> faults;
  if (lower_case(text) == "none") return faults;
  for (const std::string_view item : split(text, ',')) {
    const auto parts = split(item, ':');
    if (parts.size() < 2) {
      throw input_error{in_quotes(item) +
                        " is not like cut:COM3, short:SEG1:SEG2 or swap:SEG1:SEG2"};
    }
    wire_fault& fault = faults.emplace_back();
    fault.what = static_cast<wire_fault::kind>(choose("fault", trimmed(parts.front()), kinds));
    for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
      boost::to_upper(fault.pins.emplace_back(printable(trimmed(*part))), std::locale::classic());
    }
  }
  return faults;
}

std::string faults_text(const std::vector<wire_fault>& faults) {
  std::string text;
  for (const wire_fault& fault : faults) {
    text += (text.empty() ? "" : ",") + kinds[static_cast<int>(fault.what)];
    for (const std::string& pin : fault.pins) text += ':' + pin;
  }
  return text.empty() ? "none" : text;
}

}  // namespace lcdvp::platform
