// The one list in which each part names its state. Reports, traces, dumps, saving and loading
// are all visitors of that list.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tlm_sockets/reporter.hpp"

namespace lcdvp::detail {

inline constexpr range<double> any_finite_number{std::numeric_limits<double>::lowest(),
                                                 std::numeric_limits<double>::max()};
/// Only this range allows NaN too.
inline constexpr range<double> any_number{-std::numeric_limits<double>::infinity(),
                                          std::numeric_limits<double>::infinity()};

/// A part lists each member that a run changes, with the values that the part can work with.
/// It leaves out what follows from other members, and works that out again if `loading()`.
/// A loader throws std::invalid_argument as soon as a value is not allowed.
class state_list {
 public:
  /// The highest count of clocks, lines or frames. Arithmetic on such counts cannot overflow.
  static constexpr std::int64_t highest_count = std::int64_t{1} << 57;
  /// The times that a state may hold. The difference of any two fits into `picoseconds`.
  static constexpr range<picoseconds> times{-never / 5, never / 4 * 3 + never / 50};

  virtual ~state_list() = default;
  virtual bool loading() const { return false; }
  /// A part may skip what is costly to list, if it is no register.
  virtual bool wants_only_registers() const { return false; }

  /// Lists a register under its datasheet's name. Only registers appear in `state` and traces.
  template <class Value>
  void add_register(std::string_view name, Value& value, std::int64_t highest = 1) {
    add_number(name, value, {0, highest}, true);
  }

  /// Lists a register that follows from other members, such as a busy flag. It is not saved.
  virtual void show_register(std::string_view /*name*/, int /*value*/, int /*highest*/ = 1) {}

  /// Lists an integer or an enumeration.
  template <class Value>
  void add(std::string_view name, Value& value, std::int64_t lowest, std::int64_t highest) {
    add_number(name, value, {lowest, highest}, false);
  }
  void add(std::string_view name, bool& value) { add(name, value, 0, 1); }

  /// Lists an unsigned integer of which every value is allowed.
  template <class Value>
  void add_bits(std::string_view name, Value& value) {
    constexpr bool wide = sizeof value == sizeof(std::int64_t);
    add(name, value, wide ? std::numeric_limits<std::int64_t>::min() : 0,
        wide ? std::numeric_limits<std::int64_t>::max()
             : static_cast<std::int64_t>(std::numeric_limits<Value>::max()));
  }

  /// Lists a moment. A loader may move all moments by one amount, except for the `marks`: those
  /// are values such as `never`, which stand for no moment.
  void add_time(std::string_view name, picoseconds& value,
                std::initializer_list<picoseconds> marks = {}) {
    time(name, value, marks);
  }
  void add_duration(std::string_view name, picoseconds& value, range<picoseconds> allowed) {
    std::int64_t count = value.count();
    add(name, count, allowed.min.count(), allowed.max.count());
    value = picoseconds{count};
  }

  template <class Unit>
  void add(std::string_view name, quantity<Unit>& value, range<quantity<Unit>> allowed) {
    real(name, value.value, {allowed.min.value, allowed.max.value});
  }
  void add(std::string_view name, double& value, range<double> allowed) {
    real(name, value, allowed);
  }

  void add(std::string_view name, std::string& value) { text(name, value); }
  /// Lists a view of text that is usually static. A loader keeps the loaded text alive.
  void add(std::string_view name, std::string_view& value) { text_view(name, value); }
  /// Lists a memory, whose size does not change.
  void add(std::string_view name, std::vector<std::uint8_t>& value) { bytes(name, value); }

  void add(std::string_view name, access_site& site,
           std::initializer_list<picoseconds> marks = {}) {
    add_part(name, [&] {
      add_time("time", site.time, marks);
      add_bits("origin", site.origin);
      add("muted", site.muted);
    });
  }

  template <class ListMembers>
  void add_part(std::string_view name, ListMembers list_members) {
    enter(name);
    list_members();
    leave();
  }

  /// Calls `list_value(*value)` if there is a value.
  template <class Value, class ListValue>
  void add_optional(std::string_view name, std::optional<Value>& value, ListValue list_value) {
    add_part(name, [&] {
      bool present = value.has_value();
      add("present", present);
      if (!present) return value.reset();
      list_value(value ? *value : value.emplace(Value{}));
    });
  }

  /// Calls `list_item(item)` for each item of a sequence whose size does not change.
  template <class Items, class ListItem>
  void add_each(std::string_view name, Items& items, ListItem list_item) {
    if (wants_only_registers()) return;
    add_part(name, [&] {
      int index = 0;
      for (auto& item : items) add_part(std::to_string(index++), [&] { list_item(item); });
    });
  }

  /// The same for a vector that holds up to `most` items.
  template <class Item, class ListItem>
  void add_vector(std::string_view name, std::vector<Item>& items, std::int64_t most,
                  ListItem list_item) {
    add_part(name, [&] {
      std::size_t count = items.size();
      add("count", count, 0, most);
      items.resize(std::min(items.size(), count));
      // The vector grows an item at a time, so that a false count cannot take much memory.
      for (std::size_t index = 0; index < count; ++index) {
        if (index == items.size()) items.emplace_back();
        add_part(std::to_string(index), [&] { list_item(items[index]); });
      }
    });
  }

  /// States a relation between members. A loader refuses the state unless it `holds`.
  virtual void require(bool /*holds*/, std::string_view /*relation*/) {}

 protected:
  virtual void number(std::string_view name, std::int64_t& value, range<std::int64_t> allowed,
                      bool is_register) = 0;
  virtual void time(std::string_view /*name*/, picoseconds& /*value*/,
                    std::initializer_list<picoseconds> /*marks*/) {}
  virtual void real(std::string_view /*name*/, double& /*value*/, range<double> /*allowed*/) {}
  virtual void text(std::string_view /*name*/, std::string& /*value*/) {}
  virtual void text_view(std::string_view name, std::string_view& value) {
    std::string copy{value};
    text(name, copy);
  }
  virtual void bytes(std::string_view /*name*/, std::vector<std::uint8_t>& /*value*/) {}
  virtual void enter(std::string_view /*part*/) {}
  virtual void leave() {}

 private:
  template <class Value>
  void add_number(std::string_view name, Value& value, range<std::int64_t> allowed,
                  bool is_register) {
    auto wide = static_cast<std::int64_t>(value);
    number(name, wide, allowed, is_register);
    value = static_cast<Value>(wide);
  }
};

/// A visitor that knows each value by a path, like "chip/0/timer/until".
class path_keeping_list : public state_list {
 protected:
  std::string path_of(std::string_view name) const { return path_ + std::string{name}; }

 private:
  void enter(std::string_view part) final {
    lengths_.push_back(path_.size());
    (path_ += part) += '/';
  }
  void leave() final {
    path_.resize(lengths_.back());
    lengths_.pop_back();
  }

  std::string path_;
  std::vector<std::size_t> lengths_;
};

}  // namespace lcdvp::detail
