// Keeps where texts began, to find rows that are addressed as on another module.
#pragma once

#include <map>

#include "models/device/hints/hint_list.hpp"

namespace lcdvp::detail {

/// For each row of the glass, the cells of the text's RAM that it shows, from the left.
using cells_of_rows = std::map<int, std::vector<int>>;

class row_history {
 public:
  row_history();

  void note_address(const chip_core& core, int address);
  void note_cell(const chip_core& core, int cell, bool is_blank);
  /// Returns whether there is a hint.
  bool add_hint(const chip_core& core, const cells_of_rows& rows, hint_list& found) const;
  void list_state(state_list& list);

 private:
  /// An address at which a row begins on some module.
  struct row_start {
    int address = 0;
    access_site first_set;
    int longest_text = 0;
  };

  const row_start* find(int address) const;
  /// How many characters from `start` have not fitted into the row that it lies in.
  static int overflow(const address_map& map, const cells_of_rows& rows, const row_start& start);
  bool any_set(int first, int end) const;

  std::vector<std::uint8_t> addresses_set_;
  std::vector<row_start> starts_;
  bool in_text_ = false;  ///< `length_` cells in a row have been written from `address_`.
  int address_ = 0;
  int length_ = 0;
};

}  // namespace lcdvp::detail
