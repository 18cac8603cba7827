#include "models/device/hints/row_history.hpp"

#include <array>
#include <utility>

namespace lcdvp::detail {
namespace {

constexpr int text_addresses = 0x80;
// A value at a row's end may well be a little too long for it.
constexpr int telling_overflow = 4;
constexpr int widest_indent = 20 - 16;

using four_rows = std::array<int, 4>;

struct row_layout {
  four_rows starts;
  std::string_view module;
};

constexpr row_layout row_layouts[] = {
    {{0x00, 0x40, 0x14, 0x54}, "the usual 20x4 module"},
    {{0x00, 0x40, 0x10, 0x50}, "the usual 16x4 module"},
    {{0x00, 0x20, 0x40, 0x60}, "a chip that is set to four lines"}};

bool has_start(const four_rows& starts, int address) {
  return std::find(starts.begin(), starts.end(), address) != starts.end();
}

int address_of_cell(const address_map& map, int cell) {
  return map.address(cell / map.length, cell % map.length);
}

std::string starts_text(const four_rows& starts) {
  return concat(hex(starts[0]), ", ", hex(starts[1]), ", ", hex(starts[2]), " and ",
                hex(starts[3]));
}

}  // namespace

row_history::row_history() : addresses_set_(text_addresses) {
  starts_.reserve(4 * std::size(row_layouts));
}

const row_history::row_start* row_history::find(int address) const {
  const auto found = std::find_if(starts_.begin(), starts_.end(),
                                  [&](const row_start& each) { return each.address == address; });
  return found == starts_.end() ? nullptr : &*found;
}

void row_history::note_address(const chip_core& core, int address) {
  in_text_ = true;
  address_ = address;
  length_ = 0;
  if (std::exchange(addresses_set_[address], 1) != 0) return;
  if (std::any_of(std::begin(row_layouts), std::end(row_layouts),
                  [&](const row_layout& each) { return has_start(each.starts, address); })) {
    starts_.push_back({address, site_of(core)});
  }
}

void row_history::note_cell(const chip_core& core, int cell, bool is_blank) {
  const address_map& map = core.rams().front().map();
  in_text_ = in_text_ && map.holds(address_) && cell == map.index(address_) + length_;
  if (!in_text_) return;
  ++length_;
  for (row_start& each : starts_) {
    if (each.address == address_ && !is_blank)
      each.longest_text = std::max(each.longest_text, length_);
  }
}

int row_history::overflow(const address_map& map, const cells_of_rows& rows,
                          const row_start& start) {
  // The RAM does not tell of a write outside its map.
  if (!map.holds(start.address)) return 1;
  for (const auto& [row, cells] : rows) {
    const auto first = std::find(cells.begin(), cells.end(), map.index(start.address));
    if (first != cells.end()) return start.longest_text - static_cast<int>(cells.end() - first);
  }
  return start.longest_text;
}

bool row_history::any_set(int first, int end) const {
  for (int address = first; address < std::min(end, text_addresses); ++address) {
    if (addresses_set_[address] != 0) return true;
  }
  return false;
}

bool row_history::add_hint(const chip_core& core, const cells_of_rows& rows,
                           hint_list& found) const {
  four_rows own{};
  if (rows.size() != own.size()) return false;
  const address_map& map = core.rams().front().map();
  std::transform(rows.begin(), rows.end(), own.begin(),
                 [&](const auto& row) { return address_of_cell(map, row.second.front()); });

  for (const auto& [starts, module] : row_layouts) {
    std::vector<const row_start*> used;
    int most_overflow = 0;
    bool knows_own_rows = false;
    bool is_indented = find(own[1]) != nullptr;
    for (std::size_t row = 0; row < own.size(); ++row) {
      knows_own_rows =
          knows_own_rows || (!has_start(starts, own[row]) && any_set(own[row], own[row] + 1));
      const row_start* start = has_start(own, starts[row]) ? nullptr : find(starts[row]);
      if (start == nullptr || (start->longest_text == 0 && map.holds(start->address))) continue;
      used.push_back(start);
      most_overflow = std::max(most_overflow, overflow(map, rows, *start));
      is_indented = is_indented && own[row] < starts[row] &&
                    starts[row] - own[row] <= widest_indent && !any_set(own[row], starts[row]);
    }
    const bool misfits =
        used.size() > 1 ? most_overflow > 0 || is_indented : most_overflow >= telling_overflow;
    if (knows_own_rows || !misfits) continue;
    found.add(hint_types::row_addresses, used.front()->first_set,
              concat("the rows are addressed at ", starts_text(starts), ", as on ", module),
              concat("Start this module's rows at ", starts_text(own),
                     ", or choose the board that the firmware is for."));
    return true;
  }
  return false;
}

void row_history::list_state(state_list& list) {
  list.add("addresses set", addresses_set_);
  list.add_vector("starts", starts_, text_addresses, [&](row_start& start) {
    list.add("address", start.address, 0, text_addresses - 1);
    list.add("first set", start.first_set);
    list.add("longest text", start.longest_text, 0, text_addresses);
  });
  list.add("in text", in_text_);
  list.add("address", address_, 0, text_addresses - 1);
  list.add("length", length_, 0, text_addresses);
}

}  // namespace lcdvp::detail
