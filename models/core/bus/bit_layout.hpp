// Which bits of a word belong to which field, as a row of a datasheet's table does.
#pragma once

#include <array>
#include <string_view>

#include <lcdvp/access.hpp>

#include "models/core/bits.hpp"

namespace lcdvp::detail {

struct bit_field {
  std::string_view name;
  int low = 0;
  int width = 0;

  constexpr int value_in(unsigned word) const { return bits(word, low + width - 1, low); }
  constexpr unsigned placed(unsigned value) const { return value << low; }
  constexpr unsigned mask() const { return placed((1U << width) - 1); }
};

/// A layout names a word's bits from the highest down, as in "0001 S/C R/L *:2".
///
///     0110    These bits identify the instruction.
///     AC:7    A field has a name, and a width if it is more than one bit.
///     RE=1    A field with a value identifies the instruction too.
///     *:2     The chip ignores these bits.
///     -       This bit should be 0, but does not identify the instruction.
class bit_layout {
 public:
  static constexpr std::size_t most_fields = 8;

  constexpr bit_layout(const char* text) {
    for (std::string_view rest{text}; !rest.empty();) {
      const std::string_view item = rest.substr(0, rest.find(' '));
      rest.remove_prefix(item.size() < rest.size() ? item.size() + 1 : item.size());
      append(item);
    }
  }

  /// The word in which every field is 0, unless the layout fixes it.
  constexpr unsigned code() const { return code_; }
  constexpr bool matches(unsigned word) const { return (word & code_mask_) == code_; }
  constexpr unsigned fixed_mask() const { return code_mask_ | zero_mask_; }
  constexpr unsigned wrong_bits(unsigned word) const { return (word ^ code_) & fixed_mask(); }

  constexpr const bit_field* begin() const { return fields_.data(); }
  constexpr const bit_field* end() const { return begin() + count_; }
  constexpr bool has(std::string_view name) const { return index_of(name) < count_; }
  /// Throws std::logic_error if there is no such field.
  constexpr const bit_field& operator[](std::string_view name) const {
    const int index = index_of(name);
    if (index == count_) refuse_field(name);
    return fields_[index];
  }

  /// Gives an access the name of its instruction, its fields, and a meaning like "name A=1 B=2C".
  void describe(std::string_view name, access& seen) const;

 private:
  constexpr int index_of(std::string_view name) const {
    int index = 0;
    while (index < count_ && fields_[index].name != name) ++index;
    return index;
  }

  constexpr void append(std::string_view item) {
    if (item.find_first_not_of("01") == std::string_view::npos) {
      for (const char digit : item) {
        make_room(1);
        fix_lowest_bit(digit);
      }
      return;
    }
    const std::string_view name = item.substr(0, item.find_first_of(":="));
    const std::string_view suffix = item.substr(name.size());
    int width = 1;
    if (!suffix.empty() && suffix.front() == ':') {
      width = 0;
      for (const char digit : suffix.substr(1)) width = 10 * width + (digit - '0');
    }
    make_room(width);
    if (!suffix.empty() && suffix.front() == '=') fix_lowest_bit(suffix.back());
    if (name == "-") {
      zero_mask_ |= (1U << width) - 1;
    } else if (name != "*") {
      fields_[count_++] = {name, 0, width};
    }
  }

  constexpr void make_room(int width) {
    code_ <<= width;
    code_mask_ <<= width;
    zero_mask_ <<= width;
    for (int index = 0; index < count_; ++index) fields_[index].low += width;
  }

  constexpr void fix_lowest_bit(char digit) {
    code_mask_ |= 1;
    code_ |= digit == '1' ? 1 : 0;
  }

  [[noreturn]] static void refuse_field(std::string_view name);

  std::array<bit_field, most_fields> fields_{};
  int count_ = 0;
  unsigned code_ = 0;
  unsigned code_mask_ = 0;
  unsigned zero_mask_ = 0;
};

/// A word as a handler gets it, with its fields by name.
class operands {
 public:
  constexpr operands(const bit_layout& layout, unsigned word) : layout_{&layout}, word_{word} {}

  constexpr int operator[](std::string_view name) const { return (*layout_)[name].value_in(word_); }
  constexpr bool has(std::string_view name) const { return layout_->has(name); }
  constexpr unsigned word() const { return word_; }
  constexpr const bit_layout& layout() const { return *layout_; }
  constexpr bool keeps_fixed_bits() const { return layout_->wrong_bits(word_) == 0; }

 private:
  const bit_layout* layout_;
  unsigned word_;
};

}  // namespace lcdvp::detail
