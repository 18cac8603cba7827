// What each tool's CSV says in words of its own. The reader knows the meanings, and no tool.
#pragma once

#include <string_view>

namespace lcdvp::platform {

enum class csv_sign {
  // A line above the rows, as it is written
  comment,
  decoded_bytes,  ///< The file is a protocol analyser's table.
  one_channel,    ///< The file can hold no more.
  // The label of a comment, in lower case
  whole_times,   ///< Times are counts, of the largest unit that is no longer than a sample.
  short_period,  ///< A sample counts as a whole number of those: 41 ns at 24 MHz.
  channel_list,  ///< The value names the channels.
  // The label of a comment or a fact, as its letters in lower case
  rate,
  interval,
  // The first cell of a line above the rows, in lower case
  time_unit,  ///< The next cell is the unit of the times.
  header,
  radix_row,
  bus_radix,  ///< Names a bus, whose radix is the last cell.
  // A heading, in lower case
  clocked,      ///< The file is from an FPGA: it has a row for each clock, and knows no time.
  window,       ///< Counts the rows of each window.
  listed,       ///< Stands for the next name of the channel list.
  nameless,     ///< Every channel has it.
  not_a_column  ///< Only a fact is below it.
};

/// Returns the name of the dialect in which `text` is that sign, or null. A file may mix dialects,
/// as one does whose header was edited or whose comments were lost.
const char* dialect_with(csv_sign sign, std::string_view text);

}  // namespace lcdvp::platform
