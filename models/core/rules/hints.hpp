// The hints, and which violations each of them explains. See docs/guides/verdicts.md.
#pragma once

#include <initializer_list>

#include <lcdvp/hint.hpp>

#include "tlm_sockets/rule_type.hpp"

namespace lcdvp::detail {

class rule_kinds {
 public:
  constexpr rule_kinds(std::initializer_list<rule_kind> kinds = {}) {
    for (const rule_kind each : kinds) bits_ |= 1U << static_cast<int>(each);
  }
  static constexpr rule_kinds all_but(rule_kinds kinds) {
    kinds.bits_ = ~kinds.bits_;
    return kinds;
  }
  constexpr bool has(rule_kind kind) const { return (bits_ >> static_cast<int>(kind) & 1) != 0; }

 private:
  unsigned bits_ = 0;
};

enum class hint_kind {
  wiring,     ///< It leaves the other hints no meaning.
  confusion,  ///< The chip is in a mode that a lost word of the start-up may explain.
  cause,
  advice,  ///< It explains no wrong screen.
};

struct hint_type {
  std::string_view name;
  hint_kind kind;
  rule_kinds explains{};
  /// Violations of these kinds follow only from the hint's time on, less `lead`.
  rule_kinds explains_later{};
  picoseconds lead{};
  /// The same, but only until the bus is back in step.
  rule_kinds explains_until_in_step{};
  bool has_moment = true;  ///< Otherwise it is about the whole run, and has no place either.

  hint at(picoseconds time, std::string message, std::string advice, origin from = {}) const {
    return {std::string{name}, time, std::move(message), std::move(advice), std::move(from), this};
  }
};

inline constexpr rule_kinds about_the_glass{rule_kind::blank_glass, rule_kind::pale_glass,
                                            rule_kind::stray_dots};

}  // namespace lcdvp::detail

namespace lcdvp::hint_types {

using detail::hint_kind;
using detail::hint_type;
using detail::rule_kind;
using detail::rule_kinds;

inline constexpr rule_kinds about_words = rule_kinds::all_but(
    {rule_kind::board, rule_kind::timing, rule_kind::pins, rule_kind::unknown_level});

inline constexpr hint_type wiring{
    "wiring", hint_kind::wiring,   rule_kinds::all_but({rule_kind::board}), {}, {},
    {},       /*has_moment=*/false};
// The first poll begins a little before it is a whole word.
inline constexpr hint_type rw_not_wired{"rw-not-wired",
                                        hint_kind::wiring,
                                        {},
                                        rule_kinds::all_but({rule_kind::board, rule_kind::timing}),
                                        /*lead=*/1ms};
inline constexpr hint_type bus_width{
    "bus-width", hint_kind::confusion, {rule_kind::blank_glass}, about_words};
inline constexpr hint_type out_of_step{
    "out-of-step", hint_kind::confusion, {rule_kind::blank_glass}, detail::about_the_glass, {},
    about_words};
inline constexpr hint_type lines_mismatch{"lines-mismatch", hint_kind::confusion,
                                          detail::about_the_glass};
inline constexpr hint_type display_off{
    "display-off", hint_kind::confusion, {rule_kind::blank_glass, rule_kind::pale_glass}};
inline constexpr hint_type extension_left_on{"extension-left-on", hint_kind::cause,
                                             detail::about_the_glass};
inline constexpr hint_type text_off_glass{
    "text-off-glass", hint_kind::cause, {rule_kind::blank_glass}};
/// Its name is that of a RAM, so the chips define it.
extern const hint_type text_in_patterns;
inline constexpr hint_type restarted{"restarted", hint_kind::cause};
inline constexpr hint_type flicker{"flicker", hint_kind::advice};
inline constexpr hint_type needless_writes{"needless-writes", hint_kind::advice};
inline constexpr hint_type floating_input{"floating-input", hint_kind::advice};
inline constexpr hint_type ended_in_wait{"ended-in-wait", hint_kind::advice};

}  // namespace lcdvp::hint_types
