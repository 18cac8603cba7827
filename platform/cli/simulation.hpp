#pragma once

#include "platform/cli/arguments.hpp"
#include "platform/hosts/firmware/gdb/gdb_connection.hpp"
#include "platform/outputs/golden_pictures.hpp"
#include "platform/session/control_panel.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

struct simulation {
  lcdvp::board board;
  host_plan hosts;
  std::filesystem::path input;
  /// The files that were read, but for those that options name. No output may replace one.
  std::vector<std::filesystem::path> further_inputs;
  picoseconds usual_limit = never;
  std::string source_hint{};
  std::string preamble{};  ///< Printed once all input has been accepted.
  /// Only firmware has these three, and each may be null.
  std::shared_ptr<control_panel> panel{};
  std::shared_ptr<golden_pictures> pictures{};
  std::shared_ptr<gdb_connection> gdb{};
  bool assumes_head_start = false;  ///< Firmware may be switched on together with its display.
};

/// Loads the firmware that is the operand, with its scenario. Throws input_error. A tour is a
/// demo's own scenario, which a live view outlasts and `--time` may cut short.
simulation firmware_simulation(const arguments& given, bool is_tour = false);

}  // namespace lcdvp::platform
