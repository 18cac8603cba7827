// The start of a CSV: its preamble, its header, and enough rows to tell what each column holds.
#pragma once

#include "platform/hosts/capture/capture.hpp"
#include "platform/hosts/capture/csv_column.hpp"
#include "platform/hosts/capture/line_reader.hpp"

namespace lcdvp::platform {

struct csv_head {
  char separator = ',';
  std::uint64_t lines_above = 0;  ///< Above the first row of values.
  std::string place;              ///< "file:line: " for that row.
  std::size_t width = 0;          ///< The cells of that row, without the empty last ones.
  std::vector<csv_column> columns;
  std::optional<hertz> rate;
  std::optional<std::size_t> window_column;
  bool whole_times = false, short_period = false, clocked = false;  ///< See `csv_sign`.
  std::vector<std::string> warnings;

  std::size_t first_rows() const { return columns.front().first_cells.size(); }
  [[noreturn]] void fail(const std::string& cause) const { throw input_error{place + cause}; }
};

/// The head has two columns or more, and at least one row. Throws input_error.
csv_head read_csv_head(line_reader& lines, const capture_options& options);

}  // namespace lcdvp::platform
