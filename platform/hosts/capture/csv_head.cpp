#include "platform/hosts/capture/csv_head.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include <boost/algorithm/cxx11/all_of.hpp>
#include <boost/algorithm/cxx11/none_of.hpp>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/range/algorithm/count_if.hpp>

#include "platform/hosts/capture/csv_cells.hpp"
#include "platform/hosts/capture/csv_dialects.hpp"
#include "platform/hosts/capture/stated_rate.hpp"
#include "platform/input/lcd_pins.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

using boost::algorithm::all_of;

bool is_value(std::string_view cell) { return stamp_in(cell) || is_unknown(cell); }

/// A bus's value may also look like a name, as D4 does.
bool could_be_value(std::string_view cell) {
  return is_value(cell) || level_in(cell) != 0 ||
         all_of(cell, boost::is_any_of("0123456789abcdefABCDEFxXzZ"));
}

std::string_view bare_unit(std::string_view cell) {
  const heading_parts parts = split_heading(cell);
  return parts.name.empty() ? parts.unit : cell;
}

/// Like "s,V,-,-". It may end in the values of facts.
bool is_units_row(const cells& row) {
  const auto facts = std::find_if_not(row.begin() + 1, row.end(), [](std::string_view cell) {
    const std::string unit = lower_case(bare_unit(cell));
    return unit.empty() || unit == "-" || unit == "bit" || unit == "value" || volts_in_unit(unit) ||
           picoseconds_in_unit(unit);
  });
  return facts != row.begin() + 1 && std::all_of(facts, row.end(), number_in);
}

std::optional<int> radix_named(std::string_view cell) {
  constexpr std::pair<const char*, int> radixes[] = {{"hex", 16},      {"bin", 2},     {"oct", 8},
                                                     {"unsigned", 10}, {"signed", 10}, {"dec", 10},
                                                     {"ascii", 0}};
  if (boost::istarts_with(cell, "radix - ")) cell.remove_prefix(cell.find('-') + 2);
  for (const auto& [name, radix] : radixes) {
    if (boost::istarts_with(cell, name)) return radix;
  }
  return std::nullopt;
}

bool is_radix_row(const cells& row) {
  return dialect_with(csv_sign::radix_row, lower_case(row[0])) ||
         3 * boost::count_if(row, radix_named) > 2 * static_cast<std::ptrdiff_t>(row.size());
}

/// A channel's name may be a whole number, but a scale or an offset is a fraction.
bool is_fraction(std::string_view cell) {
  return cell.find_first_of(".:") != std::string_view::npos && cell.back() <= '9' &&
         number_in(cell.substr(cell.rfind(':') + 1));
}

bool is_fact(const csv_column& column) {
  return dialect_with(csv_sign::not_a_column, lower_case(column.heading)) &&
         all_of(column.first_cells, [](auto& cell) { return cell.empty(); });
}

class head_reader {
 public:
  explicit head_reader(line_reader& lines) : lines_{lines} {}

  csv_head read(const capture_options& options) {
    while (!take_line_above()) continue;
    head_.lines_above = lines_.line_number() - 1;
    head_.place = lines_.place();
    head_.width = row_.size();
    find_header();
    take_preamble();
    name_columns();
    take_first_rows();
    while (is_fact(head_.columns.back()) && head_.columns.size() > head_.width)
      head_.columns.pop_back();
    for (csv_column& column : head_.columns) column.survey();
    settle_rate(find_decimal_marks(), options.rate.has_value());
    return std::move(head_);
  }

 private:
  cells cells_of(std::string_view line) const {
    cells found;
    lines_.locate_errors([&] { return split_row(line, head_.separator, found); });
    return found;
  }

  /// Returns true once it has met the first row of values.
  bool take_line_above() {
    const auto line = lines_.next();
    if (!line)
      lines_.fail("there is no row of numbers; a capture is a VCD, a CSV or a sigrok .sr file");
    if (above_.size() > 1000 || (bytes_ += line->size()) > mebibyte)
      lines_.fail(
          "there is no row of numbers in the first 1000 lines or 1 MiB; is this a capture?");
    if (is_comment(*line) || dialect_with(csv_sign::comment, *line)) {
      take_comment(std::string{*line});
      return false;
    }
    for (const char separator : {'\t', ';', ',', '|'}) {
      head_.separator = separator;
      row_ = cells_of(*line);
      if (holds_values(row_)) return true;
    }
    if (dialect_with(csv_sign::decoded_bytes, *line))
      lines_.fail("this is a protocol analyser's table; export the channels' raw data instead");
    if (const char* tool = dialect_with(csv_sign::one_channel, *line))
      lines_.fail(fmt::format("a {} file has one channel; all must be in one file", tool));
    above_.emplace_back(*line);
    return false;
  }

  bool holds_values(const cells& row) const {
    const std::size_t values = boost::count_if(row, is_value);
    if (2 * static_cast<std::size_t>(boost::count_if(row, could_be_value)) <= row.size() ||
        row.size() < 2)
      return false;
    if (stamp_in(row[0]) || values == row.size()) return true;
    // A line of a preamble, like "Probe Attenuation,10,10", has no header above it.
    if (values < 2 || above_.empty() || read_time_heading(row[0]).names_time) return false;
    const cells header = cells_of(above_.back());
    const auto is_heading = [](std::string_view cell) {
      return read_time_heading(cell).has_time_word || (usual_pin_name(cell) && cell.size() > 1);
    };
    return header.size() >= row.size() &&
           (is_radix_row(header) || std::any_of(header.begin() + 1, header.end(), is_heading));
  }

  void take_comment(std::string text) {
    // A spreadsheet may have saved it as a row.
    std::replace_if(text.begin(), text.end(), boost::is_any_of(";\t\""), ',');
    text.erase(text.find_last_not_of(", ") + 1);
    const std::size_t colon = text.find_first_of(":=");
    const std::string label = lower_case(text.substr(0, colon));
    const std::string value = colon == std::string::npos ? "" : text.substr(colon + 1);
    if (dialect_with(csv_sign::whole_times, label)) head_.whole_times = true;
    if (dialect_with(csv_sign::short_period, label)) head_.short_period = true;
    lines_.locate_errors([&] { stated_.take(label, value); });
    if (!dialect_with(csv_sign::channel_list, label)) return;
    for (const auto name : split(value, ',')) {
      if (!trimmed(name).empty()) listed_names_.emplace_back(trimmed(name));
    }
  }

  void find_header() {
    for (auto line = above_.rbegin(); line != above_.rend() && header_.empty(); ++line) {
      const cells row = cells_of(*line);
      if (row.size() < 2) continue;
      if (radixes_.empty() && is_radix_row(row)) {
        radixes_ = row;
      } else if (units_.empty() && is_units_row(row)) {
        units_ = row;
      } else if (units_.empty() || dialect_with(csv_sign::header, lower_case(row[0])) ||
                 (row.size() >= units_.size() && boost::algorithm::none_of(row, is_fraction))) {
        header_ = row;
      }
    }
    if (header_.empty()) header_ = units_;
    if (header_.empty()) {
      header_.assign(listed_names_.begin(), listed_names_.end());
      if (header_.size() < 2) head_.fail("no header above this row names the columns");
      if (header_.size() + 1 == row_.size()) header_.insert(header_.begin(), "time");
    }
    if (header_.size() < row_.size()) {
      head_.fail(
          fmt::format("this row has {} cells, but the header has {}; decimal commas need "
                      "semicolons or tabs between the cells",
                      row_.size(), header_.size()));
    }
  }

  /// A fact that cannot be read is left out, so a file that needs it asks for --sample-rate.
  void take_fact(std::string_view label, std::string_view value, std::string_view next = {}) try {
    stated_.take(label, value, head_.separator == ',' ? next : "");
  } catch (const input_error&) {
    return;
  }

  void take_preamble() {
    for (const std::string& line : above_) {
      const cells row = cells_of(line);
      const auto cell = [&](std::size_t at) { return at < row.size() ? row[at] : ""; };
      if (row.size() == 2 || stamp_in(cell(1).substr(cell(1).rfind(':') + 1)))
        take_fact(row[0], row[1], cell(2));
      for (std::size_t at = 0; at < row.size(); ++at) {
        if (const auto mark = row[at].find_first_of(":="); mark != std::string_view::npos)
          take_fact(row[at].substr(0, mark), row[at].substr(mark + 1), cell(at + 1));
      }
      if (row.size() < 2) continue;
      // Any unit but seconds is that of the screen, and not of the rows.
      if (dialect_with(csv_sign::time_unit, lower_case(row[0])) &&
          picoseconds_in_unit(row[1]) == 1e12)
        time_unit_ = row[1];
      if (dialect_with(csv_sign::bus_radix, row[0]))
        bus_radixes_[trimmed(row[0].substr(0, row[0].size() - 1))] = radix_named(row.back());
    }
    for (std::size_t at = row_.size(); at < std::min(header_.size(), units_.size()); ++at)
      take_fact(header_[at], units_[at]);
  }

  void name_columns() {
    auto listed = listed_names_.begin();
    head_.clocked = !radixes_.empty();
    for (std::size_t at = 0; at < header_.size(); ++at) {
      csv_column& column = head_.columns.emplace_back(csv_column{std::string{header_[at]}});
      if (at < units_.size()) column.unit = bare_unit(units_[at]);
      if (column.unit.empty() && read_time_heading(column.heading).has_time_word)
        column.unit = time_unit_;
      if (at < radixes_.size()) column.radix = radix_named(radixes_[at]);
      if (bus_radixes_.count(header_[at]) != 0) column.radix = bus_radixes_[header_[at]];
      const std::string heading = lower_case(column.heading);
      if (dialect_with(csv_sign::clocked, heading)) head_.clocked = true;
      if (dialect_with(csv_sign::window, heading)) head_.window_column = at;
      if (const char* tool = dialect_with(csv_sign::listed, heading);
          tool != nullptr && listed != listed_names_.end()) {
        if (read_time_heading(header_.back()).names_time) {
          head_.fail(fmt::format("{}'s columns have been moved; put their names in place of '{}'",
                                 tool, heading));
        }
        column.heading = *listed++;
      }
      const auto [name, unit] = split_heading(column.heading);
      if (at > 0 && (volts_in_unit(name) || dialect_with(csv_sign::nameless, lower_case(name)))) {
        if (!unit.empty()) column.unit = unit;
        column.heading = fmt::format("column{}", at + 1);
      }
    }
  }

  void take_first_rows() {
    constexpr std::size_t most_rows = 4096, most_cells = 200'000;
    const std::size_t width = head_.columns.size();
    for (std::size_t rows = 1;; ++rows) {
      for (std::size_t at = 0; at < width; ++at)
        head_.columns[at].first_cells.emplace_back(at < row_.size() ? row_[at] : "");
      if (rows == most_rows || rows * width > most_cells) return;
      for (row_.clear(); row_.empty();) {
        const auto line = lines_.next();
        if (!line || lines_.cut_off() || (bytes_ += line->size() + 1) > 4 * mebibyte) return;
        if (!is_comment(*line)) row_ = cells_of(*line);
      }
    }
  }

  /// A column's own numbers tell its mark, or else those of another, or else the separator.
  char find_decimal_marks() {
    char mark = 0;
    std::string_view doubt = doubtful_mark(stated_.text) == ',' ? stated_.text.c_str() : "";
    for (const csv_column& column : head_.columns) {
      if (mark == 0) mark = column.decimal_mark;
      for (const std::string& cell : column.first_cells) {
        if (doubt.empty() && doubtful_mark(cell) == ',') doubt = cell;
      }
    }
    if (mark == 0 && head_.separator == ',') mark = '.';
    if (mark == 0 && head_.separator == ';') {
      mark = ',';
      if (!doubt.empty()) {
        head_.warnings.push_back(head_.place + "the comma in " + in_quotes(doubt) +
                                 " is taken for a decimal mark; if it is a thousands separator, "
                                 "save the numbers without one");
      }
    }
    for (csv_column& column : head_.columns) {
      if (column.decimal_mark == 0) column.decimal_mark = mark;
    }
    return mark;
  }

  void settle_rate(char decimal_mark, bool is_given) {
    const char mark = doubtful_mark(stated_.text);
    // A tool that counts its times writes its rate with a point, in any locale.
    if (!stated_.is_parted && (mark == 0 || mark == (head_.whole_times ? '.' : decimal_mark))) {
      head_.rate = stated_.rate;
    } else if (!is_given) {
      head_.fail(in_quotes(stated_.text) +
                 " above this row may have a thousands separator; give --sample-rate");
    }
  }

  line_reader& lines_;
  csv_head head_;
  std::size_t bytes_ = 0;
  std::vector<std::string> above_, listed_names_;
  rate_statement stated_;
  cells row_;  ///< The last row of values, which lasts until the next line is read.
  cells header_, units_, radixes_;
  std::string_view time_unit_;
  std::map<std::string_view, std::optional<int>> bus_radixes_;
};

}  // namespace

csv_head read_csv_head(line_reader& lines, const capture_options& options) {
  return head_reader{lines}.read(options);
}

}  // namespace lcdvp::platform
