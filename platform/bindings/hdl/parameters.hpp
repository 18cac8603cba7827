#pragma once

#include <array>
#include <string>

#include "platform/bindings/hdl/files.hpp"

namespace lcdvp::hdl {

struct report_kind {
  const char* format;  ///< The plus argument is +lcdvp_ and this.
  file_kind file;
};
/// The page comes last.
inline constexpr std::array<report_kind, 3> report_kinds{
    {{"json", json_kind}, {"junit", junit_kind}, {"html", html_kind}}};

struct parameters {
  std::string place;  ///< The instance's path, like "bench.lcd".
  std::string board, bus, settings, waivers, drive;
  bool extension = false;
  int lines = 8;  ///< The width of the port `db`.

  std::array<std::string, report_kinds.size()> report_files{};  ///< Empty if it is not wanted.
  bool trace = false;

  /// How the testbench's language gives a bus, which goes in place of {}.
  const char* bus_syntax = R"(.BUS("{}"))";
  bool has_delays = true;  ///< The simulator can wake the module later.
  bool has_z = true;       ///< Otherwise an open input looks like one at rest.
};

}  // namespace lcdvp::hdl
