// What a testbench may ask of its display. Every call has one shape, which each simulator carries.
#pragma once

#include <array>
#include <string>

namespace lcdvp::hdl {

struct request {
  std::string name;
  std::array<std::string, 2> texts;
  std::array<double, 3> numbers;
};

struct reply {
  double number = 0;
  std::string text;
};

/// The result lasts until the next call.
const reply& call(int handle, double now, const request& asked);

}  // namespace lcdvp::hdl
