// What a chip has been asked to do. No saved state has these counts.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <numeric>

#include "models/core/bus/bit_layout.hpp"

namespace lcdvp::detail {

class chip_core;

/// Each saves more than the one before it.
enum class power_mode { awake, low_power, sleep, standby };

/// The fields of a row whose values are counted one by one.
class small_fields {
 public:
  static constexpr int widest = 3;

  struct field : bit_field {
    std::size_t first_value = 0;  ///< The place of its value 0 in `chip_tally::values`.
  };

  constexpr small_fields(const bit_layout& layout, std::size_t first_value)
      : next_value_{first_value} {
    for (const bit_field& each : layout) {
      if (each.width > widest) continue;
      fields_[count_++] = {each, next_value_};
      next_value_ += std::size_t{1} << each.width;
    }
  }

  constexpr const field* begin() const { return fields_.data(); }
  constexpr const field* end() const { return begin() + count_; }
  /// Where the values of the next row begin.
  constexpr std::size_t next_value() const { return next_value_; }

 private:
  std::array<field, bit_layout::most_fields> fields_{};
  std::size_t count_ = 0;
  std::size_t next_value_;
};

constexpr bool writes_ram(const bit_layout& layout) { return layout.has("data"); }

/// A row of any chip's table of instructions.
struct table_row {
  std::string_view name;
  const bit_layout* layout;
  std::size_t place;
  std::size_t first_value;
  /// Runs the row on a chip of its kind, whatever that chip's selector is.
  std::function<void(chip_core&, unsigned word)> run;

  /// Its name in a list, where "a RAM write" has no article.
  std::string_view title() const { return name.substr(name.rfind("a ", 0) == 0 ? 2 : 0); }
};

struct chip_tally {
  static constexpr std::size_t most_rows = 48, most_values = 128, most_rams = 4, modes = 4;

  std::uint64_t uses_of(const table_row& row) const {
    if (!writes_ram(*row.layout)) return rows[row.place];
    return std::accumulate(ram_writes.begin(), ram_writes.end(), std::uint64_t{0});
  }
  void count_register_read(bool rs) { ++register_reads[rs ? 1 : 0]; }
  /// To go from sleep on to standby is not to wake from sleep.
  void count_change(power_mode before, power_mode after) {
    if (after > before) ++entered[static_cast<int>(after)];
    if (after < before) ++left[static_cast<int>(before)];
  }

  /// These stand for the count of their row too, so that a RAM write adds only once.
  std::array<std::uint64_t, most_rams> ram_writes{};
  std::array<std::uint64_t, most_rams> dropped_writes{};  ///< Those of them outside the map.
  std::array<std::uint64_t, most_rams> ram_reads{};       ///< Those that gave the addressed data.
  std::array<std::uint64_t, 2> register_reads{};          ///< With RS = 0, and with RS = 1.
  std::array<std::uint64_t, modes> entered{}, left{};
  std::array<std::uint64_t, most_rows> rows{};
  std::array<std::uint64_t, most_values> values{};
};

}  // namespace lcdvp::detail
