// The rules that several chips share. Those of the bus pins are in tlm_sockets/bus_rules.hpp.
#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <vector>

#include <lcdvp/violation.hpp>

#include "tlm_sockets/bus_rules.hpp"

namespace lcdvp::rules {

inline constexpr rule_type write_while_busy =
    rule_type{"write-while-busy", severity::error,
              "a write arrives while an instruction executes, and is lost",
              "Poll the busy flag, or wait for as long as the slowest oscillator needs.",
              rule_kind::early_word}
        .if_master_cannot_read("Wait for as long as the slowest oscillator needs.");

inline constexpr rule_type access_during_reset{
    "access-during-reset", severity::error,
    "an access that the datasheet does not allow then arrives during reset or initialisation",
    "Wait until the chip has initialised itself before the first instruction.",
    rule_kind::refused_word};
inline constexpr rule_type access_while_asleep{"access-while-asleep", severity::error,
                                               "sleep or standby refuses an access",
                                               "Wake the chip first."};
inline constexpr rule_type prohibited_value =
    rule_type{"prohibited-value", severity::error,
              "a field gets a setting that the datasheet forbids",
              "Use one of the settings that the datasheet lists."}
        .with_symbols(
            "AM|B|BT|DL|DS|DT|EXT|HS|NL|SL|SN|VS|DB0 of start oscillation|"
            "DB2 of CGROM bank control 1|an instruction code|the index|"
            "the index of a read|the test register");
inline constexpr rule_type supply_range =
    rule_type{"supply-range", severity::error, "a voltage or the clock leaves its range",
              "Bring the supply or the clock back into its range."}
        .with_symbols(
            "VCC|Vci|fosc|VCC-V1|VCC-V5|VLCD|VLCD-V1|VLOUT|V1-V5|V4-GND|V5|V5-GND|"
            "fosc below 2.7 V|input voltage|the booster's output|the external VLCD");
inline constexpr rule_type logic_level =
    rule_type{"logic-level", severity::error,
              "the host's high level is below the chip's VIH, or more than 0.3 V above VCC",
              "Put a level shifter between them, or give the module the host's supply."}
        .with_symbols("VIH|Vt");
inline constexpr rule_type dc_bias =
    rule_type{"dc-bias", severity::error, "the drive leaves more than 50 mV of DC on a dot",
              "Keep the drive alternating, or turn it off: DC wears the liquid crystal out."}
        .with_symbols("OSC1");
inline constexpr rule_type bad_address =
    rule_type{"bad-address", severity::warning, "an address outside the RAM's map is set or used",
              "Use an address that the map has; writes elsewhere are dropped."}
        .with_symbols(chip_symbols::rams);
inline constexpr rule_type uninitialised_ram =
    rule_type{
        "uninitialised-ram", severity::warning,
        "RAM that was never written shows on the glass, or is read other than as a dummy read",
        "Write all the RAM that the glass shows before the display goes on."}
        .with_symbols(chip_symbols::rams);
inline constexpr rule_type low_contrast{
    "low-contrast", severity::warning,
    "lit and unlit dots look alike or are both dark, for 250 ms or at the end of a run",
    "Match the supply, booster, bias and contrast to the glass and the duty.",
    rule_kind::pale_glass};

inline constexpr rule_type nothing_shown{
    "nothing-shown", severity::warning,
    "firmware or a testbench writes text or graphics, and none of it is ever on the glass",
    "Turn the display on, and write to addresses that the glass shows.", rule_kind::blank_glass};

/// Its symbol is the name of any unit of the MCU.
inline constexpr rule_type not_simulated{
    "not-simulated", severity::warning,
    "firmware uses something that the simulated machine lacks or only pretends to have",
    "Check on a real board what depends on it, and waive this if the display does not."};

inline constexpr rule_type read_while_busy{
    "read-while-busy", severity::error,
    "RAM is read while an instruction executes, and the data are not valid",
    "Wait for the busy flag before a RAM read, as before a write.", rule_kind::early_word};
inline constexpr rule_type stale_read{
    "stale-read", severity::warning,
    "a RAM read gives the data register's old content, and no further read follows it",
    "Set the address before reading, or make a dummy read first."};
inline constexpr rule_type transfer_mismatch{
    "transfer-mismatch", severity::warning,
    "RS or the direction changes between the two halves of a word",
    "Send both halves of every word, reads too, and resynchronise the bus after a restart."};

inline constexpr rule_type wrong_device_code{
    "wrong-device-code", severity::warning, "a start byte does not begin with 01110",
    "Check the bit order and the clock phase: the first bit is D7, taken as SCL rises."};
inline constexpr rule_type missing_reset{
    "missing-reset", severity::warning,
    "a chip that has no power-on reset is written to before RESET* has been low",
    "Pulse RESET* after power-on."};
inline constexpr rule_type oscillator_not_stable =
    rule_type{"oscillator-not-stable", severity::error,
              "standby ends without start oscillation, or an instruction follows that within 10 ms",
              "Send start oscillation, wait 10 ms, and then clear STB."}
        .with_symbols("STB|wait");
inline constexpr rule_type not_restored_after_standby{
    "not-restored-after-standby", severity::note,
    "the display shows RAM that has not been written since standby",
    "Set the registers and RAM again after standby."};

inline constexpr rule_type booster_overload{"booster-overload", severity::warning,
                                            "the ladder draws more than 0.7 mA from the booster",
                                            "Use larger bleeder resistors, or an external supply."};

inline constexpr rule_type backpack_race =
    rule_type{"backpack-race", severity::warning,
              "behind a backpack, a line moves together with the edge that samples it",
              "Change E in a byte of its own."}
        .with_symbols("tRES|SER")
        .with_symbols(chip_symbols::ac_limits);
inline constexpr rule_type backpack_clock{"backpack-clock", severity::warning,
                                          "a PCF8574's clock is above its rated 100 kHz",
                                          "Lower the clock to 100 kHz."};
inline constexpr rule_type backpack_overclocked{
    "backpack-overclocked", severity::error,
    "a backpack's clock is faster than its expander can follow", "Lower the clock."};

/// A chip that has the bus `m68_4` can be behind a backpack, and so has these rules too.
inline constexpr std::array behind_a_backpack{&backpack_race, &backpack_clock,
                                              &backpack_overclocked};

/// Returns the rules that nearly every chip has, except those in `lacking`, followed by `own`.
inline std::vector<const rule*> shared_and(std::initializer_list<const rule*> own,
                                           std::initializer_list<const rule*> lacking = {}) {
  std::vector<const rule*> all{&write_while_busy, &access_during_reset, &bus_timing,
                               &bus_contention,   &undefined_input,     &supply_range,
                               &dc_bias,          &bad_address,         &uninitialised_ram,
                               &low_contrast,     &no_activity,         &stray_strobe,
                               &read_mismatch,    &logic_level,         &nothing_shown,
                               &not_simulated,    &overlapping_access};
  for (const rule* each : lacking) all.erase(std::remove(all.begin(), all.end(), each), all.end());
  all.insert(all.end(), own);
  return all;
}

/// A waiver or an expectation may name these on any chip, even on one that cannot fire them.
inline std::vector<const rule*> named_on_any_chip() {
  return shared_and({&access_while_asleep, &prohibited_value});
}

}  // namespace lcdvp::rules
