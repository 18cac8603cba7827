#pragma once

#include "models/chips/hd44780_hd66712/type.hpp"

namespace lcdvp::rules {

inline constexpr rule_type unintended_low_power{
    "unintended-low-power", severity::warning,
    "the display is on in low-power mode, which open DB0 to DB3 pins set during a 4-bit start-up",
    "Once in 4-bit mode, send a function set with RE = 1 and LP = 0 (2C), one with RE = 0 (28) "
    "and a return home (02); or ground DB0 to DB3."};
inline constexpr rule_type shift_in_low_power{
    "shift-in-low-power", severity::error, "the display is shifted or scrolled in low-power mode",
    "Return home and set the scroll quantity to 0 before LP = 1, and shift only with LP = 0."};
inline constexpr rule_type home_after_low_power{
    "home-after-low-power", severity::warning,
    "the display is on after low-power mode ended, with no return home or clear since",
    "Send return home after clearing LP."};
inline constexpr rule_type home_after_mode_change{
    "home-after-mode-change", severity::warning,
    "the display is on after N or NW changed under a shift, with no return home or clear since",
    "Send return home or clear display after changing N or NW."};
inline constexpr rule_type mode_change_without_clear{
    "mode-change-without-clear", severity::warning,
    "text that was written before N or NW changed is shown",
    "Set N and NW before writing text, or clear the display after changing them."};
inline constexpr rule_type partial_scroll_enable{
    "partial-scroll-enable", severity::warning,
    "in 1- or 2-line mode, only half of a line is scrolled",
    "Set HSE bits 0 and 1 together for the first line, and bits 2 and 3 for the second."};
inline constexpr rule_type scroll_shortens_line{
    "scroll-shortens-line", severity::warning,
    "with an extension driver, a dot scroll leaves a line shorter than the glass",
    "Scroll by fewer dots and shift the display for the rest, or use a narrower glass."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

const chip_type& hd66712_type();

}  // namespace lcdvp::detail
