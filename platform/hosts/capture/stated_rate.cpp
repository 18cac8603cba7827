#include "platform/hosts/capture/stated_rate.hpp"

#include <boost/algorithm/string/classification.hpp>
#include <boost/range/algorithm_ext/erase.hpp>

#include "platform/hosts/capture/csv_cells.hpp"
#include "platform/hosts/capture/csv_dialects.hpp"
#include "platform/hosts/capture/sample_period.hpp"
#include "platform/hosts/capture/time_stamp.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {

void rate_statement::take(std::string_view label, std::string_view value,
                          std::string_view next_cell) {
  const heading_parts parts = split_heading(trimmed(label.substr(0, label.find('='))));
  std::string letters = lower_case(parts.name);
  boost::remove_erase_if(letters, !boost::is_from_range('a', 'z'));
  // A channel may come first, as in "CH1:1e-9".
  value = trimmed(value.substr(value.rfind(':') + 1));
  if (value.empty()) return;
  const std::string amount = std::string{value}.append(number_in(value) ? parts.unit : "");
  if (dialect_with(csv_sign::rate, letters)) {
    const hertz stated = parse_sample_rate(amount);
    // An interval wins, since an oscilloscope may save fewer rows than it took samples.
    if (is_interval) return;
    rate = stated;
  } else if (dialect_with(csv_sign::interval, letters)) {
    // Instruments give seconds, but a bare 5 is more likely to be in some other unit.
    constexpr double longest_bare = 0.01;
    const time_stamp stamp = stamp_in(amount).value_or(time_stamp{});
    const auto seconds = static_cast<double>(stamp - time_stamp{});
    if (seconds < 1e-12 || seconds > (stamp.in_seconds ? 1 : longest_bare))
      throw input_error{in_quotes(amount) + " is not a sample interval, such as 4e-8 or 40 ns"};
    rate = hertz{1 / seconds};
    is_interval = true;
  } else {
    return;
  }
  is_parted = value.size() <= 3 && leading_digits(value) == value.size() &&
              leading_digits(next_cell) != 0 && next_cell != value;
  text = is_parted ? std::string{value}.append(",").append(next_cell) : amount;
}

}  // namespace lcdvp::platform
