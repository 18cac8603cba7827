#pragma once

#include <lcdvp/violation.hpp>

namespace lcdvp::detail {

/// What a violation is about. That decides what can explain it, and what it can explain.
enum class rule_kind {
  usage,
  silence,        ///< The master never reaches the chip.
  unknown_level,  ///< The chip may have misread the word.
  early_word,     ///< Lost while the chip was busy.
  refused_word,   ///< Lost before the chip was initialised.
  blank_glass,
  pale_glass,
};

constexpr bool is_lost_word(rule_kind kind) {
  return kind == rule_kind::early_word || kind == rule_kind::refused_word;
}

enum class chip_symbols { none, ac_limits, rams, instructions };

struct rule_type : rule {
  constexpr rule_type(std::string_view own_name, severity own_level, std::string_view when,
                      std::string_view fix, rule_kind own_kind = rule_kind::usage)
      : rule{own_name, own_level, when, fix}, kind{own_kind} {}

  template <class Value>
  constexpr rule_type with(Value rule_type::*member, Value value) const {
    rule_type changed = *this;
    changed.*member = value;
    return changed;
  }
  /// `list` is like "VIH|Vt".
  constexpr rule_type with_symbols(std::string_view list) const {
    return with(&rule_type::symbols, list);
  }
  constexpr rule_type with_symbols(chip_symbols table) const {
    return with(&rule_type::further_symbols, table);
  }
  constexpr rule_type if_master_cannot_read(std::string_view fix) const {
    return with(&rule_type::advice_without_reads, fix);
  }

  rule_kind kind;
  std::string_view symbols;
  chip_symbols further_symbols = chip_symbols::none;
  std::string_view advice_without_reads;
};

/// `listed` is one of a `chip_info`'s rules.
inline const rule_type& type_of(const rule& listed) {
  return static_cast<const rule_type&>(listed);
}

}  // namespace lcdvp::detail

namespace lcdvp::rules {
using detail::chip_symbols;
using detail::rule_kind;
using detail::rule_type;
}  // namespace lcdvp::rules
