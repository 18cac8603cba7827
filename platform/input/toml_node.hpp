// A TOML file as a tree whose readers throw "file:line: key: cause". It keeps toml++, which is slow
// to compile, in one source file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {

class toml_node {
 public:
  static toml_node parse(std::string_view text, const std::string& file_name);

  /// Throws unless the node is a table with no other keys, in any letter case.
  void allow_only(const std::vector<std::string>& keys) const;
  /// Returns a table's entry, or null. `key` is in lower case.
  const toml_node* find(std::string_view key) const;
  /// Returns a table's entry, which must be there.
  const toml_node& operator[](std::string_view key) const;

  const std::vector<toml_node>& items() const;
  const std::string& text() const;
  /// A label is a string that is safe to print: it is short, and has no control characters.
  const std::string& label() const;
  /// The number must be finite, and may be whole.
  double number() const;
  int whole_number(int least, int most) const;
  /// Returns a string as it is, or a number written out.
  std::string text_or_number() const;

  const std::string& file_and_line() const { return file_and_line_; }
  [[noreturn]] void fail(std::string_view cause) const;

  /// Returns `action()`, and puts this node's place before any error in the input.
  template <class Action>
  auto locate_errors(Action&& action) const {
    return with_location(place(), action);
  }

 private:
  friend struct toml_node_builder;
  enum class kind { table, array, string, whole_number, number, other };

  std::string place() const;
  void require(kind wanted, std::string_view described) const;

  std::string file_and_line_;
  std::string key_;  ///< An array's item has the array's key.
  kind kind_ = kind::other;
  std::string text_;  ///< A string's value, or a description of any other kind of node.
  double number_ = 0;
  std::vector<toml_node> children_;
};

std::string toml_string(std::string_view text);

}  // namespace lcdvp::platform
