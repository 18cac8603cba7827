#pragma once

#include "tlm_sockets/reporter.hpp"

namespace lcdvp::rules {

inline constexpr rule_type bus_timing =
    rule_type{"bus-timing", severity::error, "an AC limit is broken",
              "Add a delay between the two edges."}
        .with_symbols("tRES|1/2fosc")
        .with_symbols(chip_symbols::ac_limits);
inline constexpr rule_type bus_contention =
    rule_type{"bus-contention", severity::error, "master and chip both drive a data line",
              "Make all data pins inputs before a read strobe, and outputs only after it."}
        .with_symbols("E2|WR*");
inline constexpr rule_type undefined_input =
    rule_type{"undefined-input", severity::error,
              "a sampled pin is undriven or X, or a control pin is so once the master has started",
              "Make the pin an output, and give it a level before the strobe.",
              rule_kind::unknown_level}
        .with_symbols("RS|R/W|SDA|DB|E|E2|WR*|RD*|SCL|CS*|RESET*");
inline constexpr rule_type overlapping_access{
    "overlapping-access", severity::warning, "an access falls inside another initiator's burst",
    "Let one initiator finish before the other starts: share a lock, or wait for the DMA's end."};
inline constexpr rule_type serial_framing =
    rule_type{"serial-framing", severity::error,
              "a serial frame has no start byte, a wrong fixed bit, or the ninth clocks of I2C",
              "Check the bit order, the clock phase and the start byte."}
        .with_symbols("start byte|padding|SID|I2C");
inline constexpr rule_type no_activity{
    "no-activity", severity::error, "firmware, a capture or a testbench never accesses the chip",
    "Check --pins against the wiring that the firmware expects.", rule_kind::silence};
inline constexpr rule_type read_mismatch =
    rule_type{"read-mismatch", severity::warning,
              "a read in the capture differs from what any part would give",
              "Check the wiring and the board, and that the capture starts before the chip is "
              "initialised."}
        .with_symbols("RS=0|RS=1");

inline constexpr rule_type stray_strobe{
    "stray-strobe", severity::note,
    "RS or R/W moves during the master's very first strobe, as its port starts up",
    "Drive the strobe to its idle level before the other pins, or hold it there with a resistor."};

}  // namespace lcdvp::rules
