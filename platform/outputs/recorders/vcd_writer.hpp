// Streams a VCD file from changes that arrive only roughly in order.
#pragma once

#include <queue>
#include <string>
#include <vector>

#include <lcdvp/units.hpp>

#include "platform/outputs/output_file.hpp"

namespace lcdvp::platform {

class vcd_writer {
 public:
  vcd_writer(output_file& file, range<picoseconds> window) : file_{file}, window_{window} {}

  /// Returns the variable's number. A wire's values are the characters 0, 1, x and z.
  int declare(const std::string& name, bool real);

  /// Of several changes within one nanosecond, the last counts.
  void change(picoseconds time, int variable, double value);
  /// The caller promises that no change before `time` will come any more.
  void write_until(picoseconds time);
  void finish(picoseconds end);

 private:
  struct variable_state {
    std::string name;
    std::string code;
    bool real;
    double value;
    double written = 0;
    bool touched = false;
  };
  struct pending {
    std::int64_t nanosecond;
    std::uint64_t order;
    int variable;
    double value;

    bool operator<(const pending& other) const {
      return std::tie(nanosecond, order) > std::tie(other.nanosecond, other.order);
    }
  };

  void begin();
  void write_value(variable_state& variable);
  void write_instant(std::int64_t nanosecond);

  output_file& file_;
  range<picoseconds> window_;
  std::vector<variable_state> variables_;
  std::priority_queue<pending> queue_;
  std::uint64_t changes_ = 0;
  std::vector<int> touched_;
  std::int64_t written_time_ = -1;
  std::string text_;
};

}  // namespace lcdvp::platform
