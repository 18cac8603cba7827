#pragma once

#include <array>
#include <iterator>
#include <utility>

#include "models/core/bus/bit_layout.hpp"
#include "models/core/chip_core.hpp"
#include "tlm_sockets/seldom.hpp"

namespace lcdvp::detail {

/// A row with this selector applies whatever the chip's selector is.
inline constexpr int any = -1;

/// The power modes in which a chip accepts an instruction, besides being awake.
enum class also_in { no_other_mode, standby, sleep_and_standby };

/// A number of clocks, or one of the times that differ between the variants of a chip.
struct instruction_time {
  constexpr instruction_time(clocks length = {}) : fixed{length} {}
  constexpr instruction_time(clocks execution_times::*entry) : listed{entry} {}

  clocks fixed;
  clocks execution_times::*listed = nullptr;
};

template <class Chip>
struct instruction {
  int rs;
  /// The chip's state that decides what a word means: a mode bit, or an index.
  int selector;
  bit_layout layout;
  std::string_view name;
  instruction_time time;
  void (Chip::*run)(operands given);
  also_in modes = also_in::no_other_mode;
};

/// The chip's selector has `Selectors` values. The low `CodeBits` bits of a word tell
/// instructions apart; a chip with an index register has none.
///
/// `Chip` makes this class a friend, and has three functions for it:
///
///     int selector() const;
///     int selected_ram() const;
///     bool accepts(const instruction<Chip>* row, bool rs, unsigned word);
///
/// `accepts` checks the chip's rules before each word. Its `row` is null if none matches.
template <class Chip, int Selectors, int CodeBits>
class instruction_table {
 public:
  using row = instruction<Chip>;

  /// Makes the table of some static lists of rows. Clang needs each one declared with its length.
  template <const auto&... Lists>
  static constexpr instruction_table of() {
    instruction_table made;
    made.add_lists<0, 0, Lists...>();
    return made;
  }

  /// Returns null if the chip has no such instruction.
  constexpr const row* find(bool rs, int selector, unsigned word = 0) const {
    return entries_[rs ? 1 : 0][selector][word % codes].found;
  }

  /// Every word that a chip is free for comes here. Returns false if the chip refuses it.
  bool dispatch(Chip& chip, bool rs, unsigned word) const {
    return entries_[rs ? 1 : 0][chip.selector()][word % codes].run(chip, rs, word);
  }

  std::vector<table_row> rows() const {
    std::vector<table_row> all;
    all.reserve(count_);
    for (std::size_t place = 0; place < count_; ++place) {
      const auto& [listed, first_value] = rows_[place];
      const auto run = [listed = listed](chip_core& chip, unsigned word) {
        listed.run(static_cast<Chip&>(chip), listed.found->rs != 0, word);
      };
      all.push_back({listed.found->name, &listed.found->layout, place, first_value, run});
    }
    return all;
  }

  void describe(const Chip& chip, access& seen) const {
    if (const row* const found = find(seen.rs, chip.selector(), seen.word)) {
      found->layout.describe(found->name, seen);
    } else {
      seen.meaning = CodeBits == 0 ? "no register" : "no instruction";
    }
  }

 private:
  static constexpr unsigned codes = 1U << CodeBits;

  static bool run_nothing(Chip& chip, bool rs, unsigned word) {
    return chip.accepts(static_cast<const row*>(nullptr), rs, word);
  }

  /// Each row has its own copy of this, in which its time, handler and fields are constants.
  template <const auto& List, std::size_t Index, std::size_t Place, std::size_t FirstValue>
  static bool run_row(Chip& chip, bool /*rs*/, unsigned word) {
    constexpr const row& each = List[Index];
    constexpr auto handler = each.run;
    if (seldom(!chip.accepts(&each, each.rs != 0, word))) return false;
    if constexpr (each.time.listed != nullptr) {
      chip.occupy(each.name, chip.type().times.*each.time.listed);
    } else if (each.time.fixed.count > 0) {
      chip.occupy(each.name, each.time.fixed);
    }
    if constexpr (writes_ram(each.layout)) {
      ++chip.tally.ram_writes[chip.selected_ram()];
      (chip.*handler)({each.layout, word});
    } else {
      static constexpr small_fields counted{each.layout, FirstValue};
      static_assert(counted.next_value() <= chip_tally::most_values);
      ++chip.tally.rows[Place];
      for (const auto& field : counted)
        ++chip.tally.values[field.first_value + field.value_in(word)];
      const power_mode before = chip.saving();
      (chip.*handler)({each.layout, word});
      chip.tally.count_change(before, chip.saving());
    }
    return true;
  }

  struct entry {
    const row* found = nullptr;
    bool (*run)(Chip&, bool rs, unsigned word) = run_nothing;
  };

  struct placed_entry {
    entry listed;
    std::size_t first_value = 0;
  };

  /// Where the counts of a row's values begin, if those of its list begin at `first`.
  template <const auto& List>
  static constexpr std::size_t value_place(std::size_t first, std::size_t index) {
    for (std::size_t earlier = 0; earlier < index; ++earlier)
      first = small_fields{List[earlier].layout, first}.next_value();
    return first;
  }

  template <std::size_t First, std::size_t FirstValue, const auto& List, const auto&... Rest>
  constexpr void add_lists() {
    constexpr std::size_t length = std::size(List);
    add_list<First, FirstValue, List>(std::make_index_sequence<length>{});
    if constexpr (sizeof...(Rest) > 0)
      add_lists<First + length, value_place<List>(FirstValue, length), Rest...>();
  }

  template <std::size_t First, std::size_t FirstValue, const auto& List, std::size_t... Indices>
  constexpr void add_list(std::index_sequence<Indices...> /*all*/) {
    (add({&List[Indices],
          run_row<List, Indices, First + Indices, value_place<List>(FirstValue, Indices)>},
         value_place<List>(FirstValue, Indices)),
     ...);
  }

  constexpr void add(const entry& added, std::size_t first_value) {
    const row& each = *added.found;
    rows_.at(count_++) = {added, first_value};
    for (int selector = 0; selector < Selectors; ++selector) {
      if (each.selector != any && each.selector != selector) continue;
      for (unsigned code = 0; code < codes; ++code) {
        if (CodeBits == 0 || each.layout.matches(code)) entries_[each.rs][selector][code] = added;
      }
    }
  }

  std::array<std::array<std::array<entry, codes>, Selectors>, 2> entries_{};
  std::array<placed_entry, chip_tally::most_rows> rows_{};
  std::size_t count_ = 0;
};

}  // namespace lcdvp::detail
