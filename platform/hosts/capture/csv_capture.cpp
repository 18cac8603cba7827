#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include <boost/algorithm/cxx11/any_of.hpp>

#include "platform/hosts/capture/csv_cells.hpp"
#include "platform/hosts/capture/csv_time_base.hpp"
#include "platform/hosts/capture/formats.hpp"
#include "platform/hosts/capture/row_spacing.hpp"
#include "platform/hosts/capture/voltage_judge.hpp"

namespace lcdvp::platform {
namespace {

using boost::algorithm::any_of;

[[noreturn]] void refuse_cell(std::string_view cell, const char* what) {
  throw input_error{in_quotes(cell) + " is " + what};
}

struct csv_wire {
  const csv_column& column;
  std::size_t place, bit;
  std::uint32_t pin;
  voltage_judge judge;
  std::optional<double> volt_unit = column.volt_unit;
  bool has_cells = false, had_one = false;

  char level_at(picoseconds now, std::string_view cell) {
    has_cells = true;
    if (column.bus_width != 0) return column.bit_in(cell, bit);
    if (!volt_unit) {
      const char level = level_in(cell);
      had_one = had_one || level == '1';
      if (level != 0) return level;
      if (had_one || !number_in(cell))
        refuse_cell(cell, "not 0 or 1; if this channel is analogue, end its heading in (V)");
      // The wire was at exactly 0 V until now.
      volt_unit = 1;
      judge.level_at(now, volts{0});
    }
    const auto number = number_in(cell);
    if (!number && is_unknown(cell)) return 'x';
    if (!number) refuse_cell(cell, "not a voltage in one number");
    // No wire has a thousand volts.
    if (*volt_unit != 1) column.require_one_reading(cell);
    constexpr volts beyond_logic{20};
    if (std::abs(*number * *volt_unit) > beyond_logic.value)
      refuse_cell(cell,
                  "no logic level in volts; check the probe's factor, or end the heading in (mV)");
    return judge.level_at(now, volts{*number * *volt_unit});
  }
};

/// The wires that share a column of times. Each track reads the file for itself, since one row may
/// hold very different times.
class csv_track {
 public:
  csv_track(const capture_source& source, const csv_head& head, const csv_time_base& times,
            std::optional<std::size_t> time_column, capture& file)
      : lines{source}, head_{head}, times_{times}, time_column_{time_column}, file_{file} {
    while (lines.line_number() < head.lines_above && lines.next()) continue;
  }

  line_reader lines;
  std::vector<csv_wire> wires;
  capture_sample row;
  pin_levels given;  ///< The levels of the last row that the capture gave out.
  bool ended = false;
  bool lists_samples = false;  ///< Otherwise the rows may be only the changes.

  void advance() {
    while (const auto line = lines.next()) {
      try {
        if (take_line(*line)) return;
      } catch (const input_error& error) {
        if (!lines.cut_off()) lines.fail(error.what());
        file_.warnings.push_back(lines.place() + cut_off_warning);
      }
    }
    ended = true;
    for (csv_wire& each : wires) {
      if (!each.has_cells && !lines.cut_off())
        lines.fail("the column " + in_quotes(each.column.heading) + " is empty in every row");
      each.judge.finish();
    }
  }

 private:
  bool take_line(std::string_view line) {
    if (is_comment(line)) return false;
    if (!time_column_ && line == last_line_) {
      row.time = capture_time(rows_++ * times_.unit);
      if (last_sample_ && !is_unsampled_) last_sample_ = row.time;
      return true;
    }
    const std::size_t width = split_row(line, head_.separator, cells_);
    const auto is_filled = [&](std::size_t at) {
      return at < cells_.size() && !cells_[at].empty();
    };
    // A channel with times of its own has no more cells after its last change.
    const bool is_over = times_.columns.size() > 1 && !is_filled(*time_column_) &&
                         !any_of(wires, [&](auto& each) { return is_filled(each.place); });
    if (cells_.empty() || is_over || ++rows_ <= times_.rows_before) return false;
    take_cells(width);
    // A wire in volts is judged by how long it stays at a level, so it needs every row.
    if (!time_column_ && !any_of(wires, [](auto& each) { return each.volt_unit; }))
      last_line_ = line;
    return true;
  }

  std::string_view cell(std::size_t column) const {
    if (column < cells_.size()) return cells_[column];
    throw input_error{fmt::format("this row has only {} cells", cells_.size())};
  }

  void take_cells(std::size_t width) {
    if (lines.cut_off() && times_.columns.size() <= 1) cell(head_.width - 1);
    if (cells_.size() > head_.columns.size()) {
      throw input_error{fmt::format("this row has {} cells, but the header has {}", cells_.size(),
                                    head_.columns.size())};
    }
    if (head_.window_column) check_window(*head_.window_column);
    capture_sample next = row;
    next.time = time_column_ ? time_in(*time_column_) : capture_time((rows_ - 1) * times_.unit);
    if (next.time < row.time) throw input_error{"time runs backwards"};
    std::uint32_t pins = 0;
    for (csv_wire& each : wires) {
      pins |= each.pin;
      // A row for the analogue channels alone leaves the digital ones empty.
      if (each.place < cells_.size() ? cells_[each.place].empty() : each.place < width) continue;
      set_pins(next.levels, each.pin, each.level_at(next.time, cell(each.place)));
    }
    // An FPGA's analyser fills the places that it did not sample with X.
    is_unsampled_ = head_.clocked && next.levels.unknown == pins;
    if (is_unsampled_) next.levels = row.levels;
    if (!is_unsampled_) note_sample(next);
    if (next.levels != row.levels && std::exchange(last_change_, next.time) == next.time &&
        !std::exchange(has_lost_order_, true)) {
      file_.warnings.push_back(lines.place() +
                               "this row and an earlier one have the same time, so their order is "
                               "lost; if the times were rounded, save them with more digits");
    }
    row = next;
  }

  void note_sample(const capture_sample& next) {
    const std::optional<picoseconds> last = std::exchange(last_sample_, next.time);
    if (!last || !lists_samples) return;
    if (*last != row.time ||
        (time_column_ && spacing_.is_gap(next.time - *last, next.levels == row.levels)))
      file_.gaps.push_back({*last, next.time});
  }

  picoseconds time_in(std::size_t column) const {
    const std::string_view text = cell(column);
    const auto stamp = stamp_in(text);
    if (!stamp) refuse_cell(text, "not a time in one number, or in ISO 8601");
    if (stamp->in_seconds != times_.origin.in_seconds && *stamp - time_stamp{} != 0)
      refuse_cell(text, "not written like the other times");
    head_.columns[column].require_one_reading(text, times_.is_count);
    return capture_time((*stamp - times_.origin) * times_.unit);
  }

  void check_window(std::size_t column) {
    head_.columns[column].require_one_reading(cell(column), /*is_count=*/true);
    const double place = number_in(cell(column)).value_or(place_in_window_);
    if (place < std::exchange(place_in_window_, place)) {
      throw input_error{
          "a second window starts here, and the time between windows is not known; "
          "capture with one window"};
    }
  }

  const csv_head& head_;
  const csv_time_base& times_;
  std::optional<std::size_t> time_column_;
  capture& file_;
  cells cells_;
  std::uint64_t rows_ = 0;
  std::string last_line_;
  double place_in_window_ = -1;
  std::optional<picoseconds> last_change_, last_sample_;
  row_spacing spacing_;
  bool is_unsampled_ = false;
  bool has_lost_order_ = false;
};

class csv_capture final : public capture {
 public:
  csv_capture(line_reader& lines, const capture_options& options)
      : source_{lines.source()},
        options_{options},
        head_{read_csv_head(lines, options)},
        times_{find_time_base(head_, options)} {
    stated_rate = times_.rate;
    inside_design = head_.clocked;
    warnings = head_.warnings;
    list_channels();
    lists_samples_ = has_sign_of_samples();
    judge_spacing();
  }

  void assign(std::size_t channel_index, std::uint32_t pin) override {
    const auto [place, bit] = wires_[channel_index];
    const csv_column& column = head_.columns[place];
    const std::string name = in_quotes(column.heading);
    if (column.bus_width != 0 && column.radix == 0) {
      head_.fail("it cannot be told in which radix the column " + name +
                 " is; export it in hex, with a row like 'Radix - UNSIGNED,HEX,HEX' below the "
                 "header");
    }
    track_of(place).lists_samples = lists_samples_;
    track_of(place).wires.push_back({column, place, bit, pin, {name, options_, *this}});
  }

  double progress() const override { return tracks_.begin()->second.lines.progress(); }

 private:
  void list_channels() {
    std::set<std::string_view> headings;
    for (const csv_column& column : head_.columns) headings.insert(column.heading);
    for (const std::size_t at : times_.channel_columns) {
      const csv_column& column = head_.columns[at];
      const std::string& first = column.first_cells.front();
      const bool is_bus = column.bus_width != 0;
      const bool analogue = !is_bus && (column.volt_unit || (first.size() > 1 && number_in(first)));
      for (std::size_t bit = 0; bit == 0 || bit < column.bus_width; ++bit) {
        // A bit may have a column of its own as well.
        if (is_bus && headings.count(column.name_of_bit(bit)) != 0) continue;
        if (channels.size() == 200'000) head_.fail("a CSV is limited to 200000 wires");
        channels.push_back({column.name_of_bit(bit), {}, {}, analogue});
        wires_.emplace_back(at, bit);
      }
    }
  }

  // A file that has a row for each sample repeats rows, unless it is in volts.
  bool has_sign_of_samples() const {
    bool found = head_.clocked || any_of(channels, std::mem_fn(&channel::analogue));
    for (std::size_t row = 1; row < head_.first_rows() && !found; ++row) {
      found = !any_of(wires_, [&](const auto& wire) {
        const auto& first = head_.columns[wire.first].first_cells;
        return first[row] != first[row - 1];
      });
    }
    return found;
  }

  void judge_spacing() {
    const std::size_t rows = head_.first_rows();
    constexpr std::size_t enough_rows = 32;
    if (rows < enough_rows) return;
    const auto time_of = [&](std::size_t row) {
      if (times_.columns.empty()) return time_stamp{0, static_cast<double>(row)};
      return stamp_in(head_.columns[times_.columns.back()].first_cells[row]).value_or(time_stamp{});
    };
    const long double mean = (time_of(rows - 1) - time_of(0)) / (rows - 1);
    for (std::size_t row = 1; row < rows; ++row) {
      // An oscilloscope prints its times with few digits.
      if (!(std::abs(time_of(row) - time_of(row - 1) - mean) < mean / 3)) return;
    }
    const long double step = mean * times_.unit;
    if (lists_samples_ && step >= 1 && step < 1e12) row_period = picoseconds{std::llround(step)};
    if (!lists_samples_ && times_.rate && step == times_.unit) {
      warnings.push_back(head_.place +
                         "each row is taken for one sample, but no row repeats the one before; "
                         "a file that lists only the changes needs a column of times");
    }
  }

  csv_track& track_of(std::size_t column) {
    std::optional<std::size_t> times;
    for (const std::size_t each : times_.columns) {
      if (!times || each < column) times = each;
    }
    return tracks_.try_emplace(times, source_, head_, times_, times, *this).first->second;
  }

  bool read(capture_sample& sample) override {
    if (tracks_.empty()) track_of(0);
    csv_track* next = nullptr;
    for (auto& [column, each] : tracks_) {
      if (last_ == nullptr || last_ == &each) each.advance();
      if (!each.ended && (next == nullptr || each.row.time < next->row.time)) next = &each;
    }
    if (next == nullptr) return false;
    last_ = next;
    next->given = next->row.levels;
    sample = {next->row.time, {}};
    for (const auto& [column, each] : tracks_) {
      sample.levels.high |= each.given.high;
      sample.levels.driven |= each.given.driven;
      sample.levels.unknown |= each.given.unknown;
    }
    return true;
  }

  capture_source source_;
  capture_options options_;
  csv_head head_;
  csv_time_base times_;
  std::vector<std::pair<std::size_t, std::size_t>> wires_;  ///< The column and bit of each channel.
  std::map<std::optional<std::size_t>, csv_track> tracks_;  ///< By their column of times.
  csv_track* last_ = nullptr;
  bool lists_samples_ = false;
};

}  // namespace

std::unique_ptr<capture> open_csv(std::unique_ptr<line_reader> lines,
                                  const capture_options& options) {
  return std::make_unique<csv_capture>(*lines, options);
}

}  // namespace lcdvp::platform
