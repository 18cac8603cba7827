// Decides whether a chip loses a word, and words the violation.
#pragma once

#include <optional>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

/// Why a word is not accepted, as things stood when the word began.
struct refusal {
  enum class cause { busy, reset, unpowered };

  cause why = cause::busy;
  bool write = false;
  picoseconds time{};
  picoseconds since{};
  picoseconds until{};
  std::string_view activity;

  void report(const chip_core& chip) const;
  void list_state(state_list& list);
};

/// Returns nothing if the chip takes such a word now.
std::optional<refusal> refusal_of(const chip_core& chip, bool write, bool rs);

}  // namespace lcdvp::detail
