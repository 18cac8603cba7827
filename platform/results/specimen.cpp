#include "platform/results/specimen.hpp"

#include <algorithm>

#include "models/core/chip_type.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::platform {

specimen specimen_of(const chip_settings& settings) {
  return {detail::type_of(settings).variant, settings.corner};
}

board with_specimen(board lcd_board, const specimen& part) {
  if (!part.variant.empty()) lcd_board.variant = part.variant;
  lcd_board.corner = part.corner;
  return lcd_board;
}

std::string_view corner_name(corner which) {
  constexpr std::string_view names[] = {"slow", "typ", "fast"};
  return names[static_cast<int>(which)];
}

std::string_view title_of(const board& lcd_board, std::string_view variant) {
  chip_settings settings;
  settings.chip = lcd_board.chip;
  settings.variant = variant;
  return detail::type_of(settings).title;
}

bool are_of_usual_variant(const std::vector<specimen>& parts, const board& lcd_board) {
  const std::string_view usual = detail::type_named(lcd_board.chip).variant;
  return std::all_of(parts.begin(), parts.end(),
                     [&](const specimen& each) { return each.variant == usual; });
}

std::string short_name(const specimen& part, bool with_variant) {
  return detail::concat(with_variant ? part.variant : "", with_variant ? "." : "",
                        corner_name(part.corner));
}

specimen followed_among(const std::vector<specimen>& parts, const board& lcd_board) {
  const std::string_view own = specimen_of(lcd_board).variant;
  const auto distance = [&](const specimen& each) {
    return std::pair{each.variant != own, each.corner != corner::typ};
  };
  return *std::min_element(parts.begin(), parts.end(), [&](const specimen& a, const specimen& b) {
    return distance(a) < distance(b);
  });
}

}  // namespace lcdvp::platform
