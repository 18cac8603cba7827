// The snapshots of a run, in order of time. There may be thousands, so all but the last are packed.
#pragma once

#include <functional>

#include <lcdvp/snapshot.hpp>

namespace lcdvp::platform {

class snapshot_list {
 public:
  void add(snapshot seen, const glass& sheet);
  /// The list must not be empty.
  const snapshot& back() const { return entries_.back().seen; }
  /// In all but the last, an exposure has its dots, and their darkness in 16 steps, but no DC.
  void for_each(const std::function<void(const snapshot&)>& visit) const;

 private:
  struct entry {
    snapshot seen;
    std::vector<float> squares{};  ///< The values of V² that the crossings show.
    /// Each row has its dots, and then a plane for each bit of an index into `squares`.
    std::vector<std::uint64_t> bits{};

    void pack(const glass& sheet);
    snapshot unpacked() const;
    int planes() const;
  };

  std::vector<entry> entries_;
};

}  // namespace lcdvp::platform
