#include <lcdvp/chips.hpp>

#include <algorithm>
#include <stdexcept>

#include "models/chips/chip_list.hpp"

#include "models/core/chip_type.hpp"
#include "models/core/rules/hints.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp {

#define LCDVP_DECLARE_TYPE(chip, ...) const chip_type& chip##_type();
#define LCDVP_TYPE_OF(chip, ...) &detail::chip##_type(),

namespace detail {
LCDVP_FOR_EACH_CHIP(LCDVP_DECLARE_TYPE)
}  // namespace detail

namespace {

const std::vector<const detail::chip_type*>& all_types() {
  static const auto all = [] {
    std::vector<const detail::chip_type*> types{LCDVP_FOR_EACH_CHIP(LCDVP_TYPE_OF)};
    std::sort(types.begin(), types.end(), [](auto* a, auto* b) { return a->name < b->name; });
    return types;
  }();
  return all;
}

}  // namespace

const detail::hint_type hint_types::text_in_patterns{
    "text-in-cgram", hint_kind::cause, {rule_kind::blank_glass}};

const std::vector<const chip_info*>& all_chips() {
  static const std::vector<const chip_info*> all{all_types().begin(), all_types().end()};
  return all;
}

const chip_info& chip_named(std::string_view name) { return detail::type_named(name); }

const detail::chip_type& detail::type_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const chip_type* type : all_types()) {
    if (name == type->name || (!name.empty() && name == type->short_name)) return *type;
    names.push_back(type->name);
  }
  throw std::invalid_argument{concat("unknown chip \"", name, "\"; the chips are ", listed(names))};
}

std::vector<const detail::chip_type*> detail::chip_type::all_variants() const {
  if (variants.empty()) return {this};
  std::vector<const chip_type*> all(variants.size());
  for (std::size_t place = 0; place < all.size(); ++place) all[place] = &of_variant(place);
  return all;
}

const detail::chip_type& detail::type_of(const chip_settings& settings) {
  const chip_type& usual = type_named(settings.chip);
  if (settings.variant.empty()) return usual;
  const auto& names = usual.variants;
  const auto found = std::find(names.begin(), names.end(), settings.variant);
  if (found != names.end()) return usual.of_variant(found - names.begin());
  throw std::invalid_argument{names.empty() ? concat("the ", usual.title, " has no variants")
                                            : concat("unknown variant \"", settings.variant,
                                                     "\"; the variants are ", listed(names))};
}

chip_info detail::pins_of_one_chip(const chip_settings& settings) {
  const chip_type& type = type_of(settings);
  chip_info chip = static_cast<const chip_info&>(type);
  chip.seg_pins += segment_driver_outputs * settings.segment_drivers;
  if (settings.common_driver) {
    const auto more =
        numbered_commons(static_cast<int>(chip.com_pins.size()), type.last_extended_com);
    chip.com_pins.insert(chip.com_pins.end(), more.begin(), more.end());
  }
  return chip;
}

std::string detail::chip_prefix(int place) { return place == 0 ? "" : concat('U', place + 1, '_'); }

chip_info extended_chip(const chip_settings& settings) {
  chip_info all = detail::pins_of_one_chip(settings);
  const std::vector<std::string> of_one = all.com_pins;
  for (int place = 1; place < settings.chips; ++place) {
    for (const std::string& name : of_one)
      all.com_pins.push_back(detail::chip_prefix(place) + name);
  }
  return all;
}

}  // namespace lcdvp
