#include "tlm_sockets/wording.hpp"

#include <cmath>
#include <initializer_list>
#include <iomanip>
#include <locale>
#include <sstream>

namespace lcdvp {
namespace {

std::ostringstream plain_stream() {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  return out;
}

// Each unit is a thousand of the one before.
std::string scaled(double value, std::initializer_list<const char*> units) {
  const auto* unit = units.begin();
  for (; std::abs(value) >= 1000 && unit + 1 != units.end(); ++unit) value /= 1000;
  return detail::decimal(value) + ' ' + *unit;
}

}  // namespace

std::string detail::hex(unsigned value, int digits) {
  auto out = plain_stream();
  out << std::uppercase << std::hex << std::setfill('0') << std::setw(digits) << value;
  return out.str();
}

std::string detail::decimal(double value) {
  auto out = plain_stream();
  if (std::abs(value) >= 1000) {
    out << std::fixed << std::setprecision(0) << value;
  } else {
    out << std::setprecision(4) << value;
  }
  return out.str();
}

std::string to_string(picoseconds time) {
  return scaled(static_cast<double>(time.count()) / 1000, {"ns", "us", "ms", "s"});
}
std::string to_string(volts voltage) { return scaled(voltage.value, {"V"}); }
std::string to_string(hertz frequency) { return scaled(frequency.value, {"Hz", "kHz", "MHz"}); }
std::string to_string(amperes current) { return scaled(current.value * 1e6, {"uA", "mA", "A"}); }
std::string to_string(ohms resistance) { return scaled(resistance.value, {"ohm", "kohm", "Mohm"}); }

}  // namespace lcdvp
