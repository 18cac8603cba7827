// Keeps the codes that were meant as other characters than the ROM has for them.
#pragma once

#include "models/device/hints/hint_list.hpp"

namespace lcdvp::detail {

class code_history {
 public:
  /// A byte for each cell, which is 0 if no row shows it. Null stands for all cells.
  using cells_in_view = const std::vector<std::uint8_t>*;

  explicit code_history(const chip_core& core);

  void note_code(const chip_core& core, int cell);
  void note_clearing(const chip_core& core, cells_in_view view);
  void add_hints(const chip_core& core, cells_in_view view, hint_list& found) const;
  void list_state(state_list& list);

 private:
  enum class mistake_kind { line_ending, utf8, other_rom };

  struct code_write {
    int cell = 0;
    std::uint8_t code = 0;
    access_site site;
  };
  struct mistake {
    mistake_kind kind{};
    char32_t meant = 0;
    std::uint8_t code = 0;
    std::optional<access_site> site;
  };

  void find_mistakes(const chip_core& core, cells_in_view view, std::vector<mistake>& all) const;
  void keep(const chip_core& core, int cell, mistake_kind kind, char32_t meant,
            std::vector<mistake>& all) const;
  bool is_part_of_a_tour(std::uint8_t code) const;

  int cells_;
  std::vector<std::uint8_t> seen_;  ///< A byte for each code.
  std::vector<code_write> writes_;  ///< Of the codes outside ASCII, since the last clear.
  std::vector<mistake> mistakes_;   ///< On the screens that have been cleared.
};

}  // namespace lcdvp::detail
