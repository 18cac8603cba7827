#include "platform/hosts/capture/csv_time_base.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "platform/hosts/capture/csv_cells.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

/// The greatest common divisor of the steps in samples, or 0 if one is no whole number of samples.
std::int64_t common_samples(const std::vector<time_stamp>& stamps, long double samples_in_unit) {
  constexpr long double slack = 0.05, most = 1e15;
  std::int64_t common = 0;
  // The first row of an export need not lie on a sample.
  for (std::size_t at = stamps.size() > 3 ? 2 : 1; at < stamps.size(); ++at) {
    const long double samples = std::abs(stamps[at] - stamps[at - 1]) * samples_in_unit;
    if (samples == 0) continue;
    if (samples < 1 - slack || samples > most || std::abs(samples - std::round(samples)) > slack)
      return 0;
    common = std::gcd(common, std::llround(samples));
  }
  return common;
}

/// The unit is certain if the steps' common divisor is then just one sample, or if no other unit
/// puts every row on a sample.
std::optional<double> unit_fitting_rate(const csv_column& times, hertz rate) {
  std::vector<double> fitting;
  for (const double unit : {1e12, 1e9, 1e6, 1e3, 1.0}) {
    const std::int64_t common = common_samples(times.stamps, unit * rate.value / 1e12L);
    if (common == 1) return unit;
    if (common != 0) fitting.push_back(unit);
  }
  return fitting.size() == 1 && !times.whole ? std::optional{fitting[0]} : std::nullopt;
}

class time_base_finder {
 public:
  time_base_finder(const csv_head& head, const capture_options& options)
      : head_{head}, columns_{head.columns}, options_{options} {}

  csv_time_base find() {
    base_.rate = head_.rate;
    base_.columns = options_.time_column ? named_column(*options_.time_column) : found_columns();
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      if ((columns_[at].holds == kind::channel || columns_[at].holds == kind::maybe_times) &&
          !std::binary_search(base_.columns.begin(), base_.columns.end(), at))
        base_.channel_columns.push_back(at);
    }
    if (base_.columns.empty()) {
      if (options_.time_unit) head_.fail("--time-unit needs a column of times; give --sample-rate");
      base_.unit = sample_period("the rows have no times");
      return base_;
    }
    base_.unit = unit_of(base_.columns.front());
    for (const std::size_t column : base_.columns) {
      if (unit_of(column) != base_.unit) refuse_two(base_.columns.front(), column);
    }
    find_origin();
    return base_;
  }

 private:
  using kind = csv_column::kind;
  using indices = std::vector<std::size_t>;

  std::string name_of(std::size_t column) const {
    const std::string& heading = columns_[column].heading;
    return heading.empty() ? fmt::format("column {}", column + 1)
                           : "the column " + in_quotes(heading);
  }

  indices holding(kind wanted) const {
    indices found;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      if (columns_[at].holds == wanted) found.push_back(at);
    }
    return found;
  }

  indices named_column(const std::string& name) const {
    if (lower_case(name) == "none") return {};
    std::vector<std::string> headings;
    for (const csv_column& each : columns_) {
      if (lower_case(each.heading) == lower_case(name)) return {headings.size()};
      headings.push_back(each.heading);
    }
    for (std::size_t at = 0; at < headings.size(); ++at) {
      if (name == std::to_string(at + 1)) return {at};
    }
    head_.fail("--time-column: " + unknown_choice("column", name, headings));
  }

  indices found_columns() const {
    if (const indices times = holding(kind::times); !times.empty())
      return each_leads_channels(times) ? times : indices{finest_of(times)};
    if (indices maybe = holding(kind::maybe_times); !maybe.empty()) {
      if (maybe.size() > 1) refuse_two(maybe[0], maybe[1]);
      if (options_.time_unit || options_.times_count_samples) return maybe;
      head_.fail(name_of(maybe[0]) +
                 " may hold the times, but nothing says so; give their unit with --time-unit, as "
                 "in s, us or samples, or else --time-column none");
    }
    if (const indices durations = holding(kind::durations); !durations.empty()) {
      head_.fail(name_of(durations[0]) +
                 " seems to hold the time from each row to the next; add those up into a column "
                 "of times, or give --time-column none if each row is one sample");
    }
    const indices numbers = holding(kind::sample_numbers);
    return numbers.empty() ? numbers : indices{numbers[0]};
  }

  bool each_leads_channels(const indices& times) const {
    const indices channels = holding(kind::channel);
    return std::all_of(times.begin(), times.end(), [&](std::size_t column) {
      return std::binary_search(channels.begin(), channels.end(), column + 1) &&
             channels[0] > times[0];
    });
  }

  /// Columns that say the same leave no doubt.
  std::size_t finest_of(const indices& times) const {
    indices usable;
    std::copy_if(times.begin(), times.end(), std::back_inserter(usable),
                 [&](std::size_t at) { return columns_[at].time_unit && columns_[at].falls == 0; });
    if (usable.empty()) usable = times;
    const auto length = [&](std::size_t at) {
      const auto& all = columns_[at].stamps;
      return (all.empty() ? 0 : all.back() - all.front()) * columns_[at].time_unit.value_or(NAN);
    };
    std::size_t best = usable[0];
    for (const std::size_t other : usable) {
      const bool agrees = std::abs(length(other) - length(best)) <= length(best) / 1000;
      if (other != best && !agrees) refuse_two(best, other);
      if (columns_[other].rises > columns_[best].rises) best = other;
    }
    return best;
  }

  [[noreturn]] void refuse_two(std::size_t one, std::size_t other) const {
    head_.fail(fmt::format("the times could be in {} or in {}; choose with --time-column {} or {}",
                           name_of(one), name_of(other), one + 1, other + 1));
  }

  long double sample_period(const std::string& why_needed) {
    base_.is_count = true;
    if (!base_.rate) base_.rate = options_.rate;
    if (!base_.rate) head_.fail(why_needed + ", and the file states no rate; add --sample-rate");
    return 1e12L / base_.rate->value;
  }

  long double unit_of(std::size_t column) {
    const csv_column& times = columns_[column];
    std::optional<double> unit = times.time_unit;
    if (!times.stamps.empty() && times.stamps.back().in_seconds) return 1e12;
    if (options_.time_unit) return options_.time_unit->count();
    if (options_.times_count_samples || times.holds == kind::sample_numbers)
      return sample_period(name_of(column) + " counts samples");
    if (head_.clocked && unit && times.stamps.size() > 1) {
      const long double step = times.stamps[1] - times.stamps[0];
      // An FPGA's analyser does not know its clock, and takes a period of 1 unless it is told.
      if (step == 1 || (step > 0 && step * *unit <= 1000))
        return sample_period("the times seem to be the export's default, and not the clock's") /
               step;
    }
    // DSView has sigrok's comments, but its times are in seconds.
    base_.is_count = head_.whole_times && unit != 1e12;
    if (base_.is_count && head_.rate && times.whole) return counted_unit(*head_.rate, unit);
    // A unit that is stated but not known, like [min], is none of those that could fit.
    if (!unit && head_.rate && times.unit.empty() && split_heading(times.heading).unit.empty())
      unit = unit_fitting_rate(times, *head_.rate);
    if (unit) return *unit;
    head_.fail("the times have no unit; give that of " + name_of(column) +
               " with --time-unit, as in s, us or samples, or in its heading, as in Time [s]");
  }

  long double counted_unit(hertz rate, std::optional<double> stated) const {
    const long double period = 1e12L / rate.value;
    long double unit = stated.value_or(1e12);
    while (!stated && unit > period && unit > 1) unit /= 1000;
    return head_.short_period && unit <= period ? period / std::floor(period / unit + 1e-9L) : unit;
  }

  /// A column of notes has no say.
  bool is_unknown_row(std::size_t row) const {
    bool has_unknown = false;
    for (const std::size_t at : base_.channel_columns) {
      const std::string& cell = columns_[at].first_cells[row];
      if (is_unknown(cell)) {
        has_unknown = true;
      } else if (!cell.empty() && (level_in(cell) != 0 || number_in(cell) || columns_[at].bus)) {
        return false;
      }
    }
    return has_unknown;
  }

  // An analyser fills the time before its first sample with X. From time zero on, X is a level.
  void find_origin() {
    const auto stamp_at = [&](std::size_t column) {
      return stamp_in(columns_[column].first_cells[base_.rows_before]).value_or(time_stamp{});
    };
    while (base_.columns.size() == 1 && base_.rows_before + 1 < head_.first_rows() &&
           stamp_at(base_.columns[0]) - time_stamp{} < 0 && is_unknown_row(base_.rows_before))
      ++base_.rows_before;
    base_.origin = stamp_at(base_.columns[0]);
    for (const std::size_t column : base_.columns) {
      if (stamp_at(column) - base_.origin < 0) base_.origin = stamp_at(column);
    }
    const auto& stamps = columns_[base_.columns[0]].stamps;
    base_.origin.in_seconds = !stamps.empty() && stamps.back().in_seconds;
  }

  const csv_head& head_;
  const std::vector<csv_column>& columns_;
  const capture_options& options_;
  csv_time_base base_;
};

}  // namespace

csv_time_base find_time_base(const csv_head& head, const capture_options& options) {
  return time_base_finder{head, options}.find();
}

}  // namespace lcdvp::platform
