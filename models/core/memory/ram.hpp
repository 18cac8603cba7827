// A RAM that knows its addresses, and which of its bytes were ever written.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <lcdvp/access.hpp>

#include "models/core/memory/address_map.hpp"
#include "models/core/usage_observer.hpp"
#include "tlm_sockets/seldom.hpp"
#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

/// An index counts the bytes without gaps. The map turns an address into an index.
class ram {
 public:
  /// A RAM of `patterns` holds only the dots of user-defined characters.
  enum class contents { general, icons, patterns };

  /// `name` must be static.
  ram(std::string_view name, const address_map& map, contents what = contents::general);

  std::string_view name() const { return name_; }
  bool holds_icons() const { return contents_ == contents::icons; }
  bool holds_patterns() const { return contents_ == contents::patterns; }
  int size() const { return static_cast<int>(bytes_.size()); }
  const address_map& map() const { return map_; }
  /// The new map must have as many addresses as the old one.
  void remap(const address_map& map) { map_ = map; }

  const std::uint8_t* data() const { return bytes_.data(); }
  std::uint8_t operator[](int index) const { return bytes_[index]; }
  std::uint8_t at_address(int address, std::uint8_t otherwise) const {
    return map_.holds(address) ? bytes_[map_.index(address)] : otherwise;
  }

  bool written(int index) const { return written_[index] != mark::unwritten; }
  bool written(int first, int count) const {
    const auto from = written_.begin() + first;
    return std::find(from, from + count, mark::unwritten) == from + count;
  }
  bool written_at_address(int address) const {
    return map_.holds(address) && written(map_.index(address));
  }

  void write(int index, unsigned value) {
    std::uint8_t& byte = bytes_[index];
    const bool is_plain = written_[index] == mark::written;
    const bool is_needless = byte == static_cast<std::uint8_t>(value);
    tally_ += is_needless ? one_needless_write + 1 : 1;
    byte = static_cast<std::uint8_t>(value);
    if (seldom(!is_plain)) return note_write(index);
    if (seldom(tally_ % sampling_interval == 0) && is_needless) note_needless_write();
  }
  void fill(std::uint8_t value);
  void set_observer(usage_observer* observer) { link_.observer = observer; }

  struct write_counts {
    std::uint64_t all, needless;
  };
  /// A needless write leaves its byte as it was. The counts wrap at 2 to the power of 32.
  write_counts tally() const { return {tally_ % one_needless_write, tally_ / one_needless_write}; }
  void list_tally(state_list& list) { list.add_bits("tally", tally_); }

  /// Gives each written byte the value `blank`, until `restore` gets the bytes that were `kept`.
  void hide_written(std::uint8_t blank, std::vector<std::uint8_t>& kept);
  void restore(const std::vector<std::uint8_t>& kept) { bytes_ = kept; }

  /// Leaves the RAM as power-on does: never written, and holding a fixed pseudo-random pattern.
  void scramble();
  /// Scrambles the RAM, and remembers why. `cause` must be static.
  void destroy(std::string_view cause);
  /// Empty unless something other than power-on has left bytes unwritten.
  std::string_view destroyed_by() const { return destroyed_by_; }
  /// Gives the bytes that were never written another value, or their power-on pattern back.
  void guess_unwritten(std::optional<std::uint8_t> value);

  /// Marks each written byte as one that a real chip may have lost, until it is written again.
  void put_at_risk();
  bool at_risk(int first, int count) const {
    const auto from = written_.begin() + first;
    return std::find(from, from + count, mark::at_risk) != from + count;
  }
  /// Inverts these bits of each byte that is at risk. A second call undoes the first.
  void invert_at_risk(std::uint8_t bits);

  /// Describes a read or write of `address`. The address is printed with `digits` digits.
  void describe(int address, access& seen, int digits = 2) const;
  void list_state(state_list& list);

 private:
  // After a store to a plain byte, the compiler would have to load everything again.
  // The observer hears of a write to a byte with any mark but `written`.
  enum class mark : std::uint8_t { unwritten, written, watched, at_risk };
  /// The tally holds both counts, so that a write adds only once.
  static constexpr std::uint64_t one_needless_write = std::uint64_t{1} << 32;
  static constexpr std::uint64_t sampling_interval = 256;

  [[gnu::noinline]] void note_write(int index);
  [[gnu::cold]] void note_needless_write() const;

  std::string_view name_;
  std::string_view destroyed_by_;
  address_map map_;
  contents contents_;
  std::vector<std::uint8_t> bytes_;
  std::vector<mark> written_;
  std::uint64_t tally_ = 0;
  observer_link link_;
};

inline void describe_dummy_read(access& seen) { seen.meaning = seen.instruction = "dummy read"; }

}  // namespace lcdvp::detail
