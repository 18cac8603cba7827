// Interprets the options that all simulating commands share. Errors name the option.
#pragma once

#include "platform/cli/arguments.hpp"
#include "platform/input/script.hpp"
#include "platform/session/session.hpp"

namespace lcdvp::platform {

inline constexpr const char* default_board = "hd66712-16x2";

/// The board is that of `--board`, or else the script's, or else the default. The script's settings
/// are applied to it, and then those of `--set` and `--variant`. The files that this reads are
/// added to `inputs`.
board chosen_board(const arguments& given, const script_heading& source,
                   std::vector<std::filesystem::path>& inputs);

/// `option` gives an option's text, and `place_of` its name in errors. Throws input_error.
link_wiring chosen_link(const std::function<std::optional<std::string>(const std::string&)>& option,
                        const std::function<std::string(const std::string&)>& place_of, int chips);

/// Throws input_error if a setting chose a bus that the wiring has replaced.
void require_bus_as_set(const arguments& given, const script_heading& source, bus_kind chosen,
                        bus_kind wired);

/// Each variant that is asked for, at each corner.
std::vector<specimen> chosen_specimens(const arguments& given, const board& lcd_board);

/// Without `--time`, the limit is `usual_limit` or the last timed event, whichever is later.
/// Firmware that is watched live has no usual limit.
session_options chosen_options(const arguments& given, const board& lcd_board,
                               picoseconds usual_limit);

}  // namespace lcdvp::platform
