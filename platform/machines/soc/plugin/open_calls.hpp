#pragma once

#include <boost/circular_buffer.hpp>
#include <cstdint>
#include <vector>

namespace lcdvp::platform::unicorn {

class open_calls {
 public:
  void call(std::uint32_t from, std::uint32_t back_to) {
    frames_.push_back({from, back_to, false});
  }
  void interrupt(std::uint32_t back_to) { frames_.push_back({0, back_to, true}); }
  /// Call this for any jump but a call. A return from the innermost call ends that call.
  void jump(std::uint32_t to) {
    if (frames_.empty() || frames_.back().back_to != to) return;
    ++returns_[slot_of(frames_.back().from)];
    frames_.pop_back();
  }

  std::uint32_t returns_from(std::uint32_t call) const { return returns_[slot_of(call)]; }

  /// Appends the calling instructions, innermost first. Interrupted code is not a caller.
  void list(std::vector<std::uint32_t>& addresses) const {
    constexpr std::size_t deepest = 32;
    for (auto open = frames_.rbegin();
         open != frames_.rend() && !open->interrupt && addresses.size() < deepest; ++open) {
      addresses.push_back(open->from);
    }
  }

 private:
  struct frame {
    std::uint32_t from;
    std::uint32_t back_to;
    bool interrupt;
  };

  static std::size_t slot_of(std::uint32_t call) { return call / 2 % slots; }

  /// Calls that lie a multiple of 64 KiB apart share a count.
  static constexpr std::size_t slots = 1 << 15;
  std::vector<std::uint32_t> returns_ = std::vector<std::uint32_t>(slots);
  // Calls that longjmp leaves open are dropped once the buffer is full.
  boost::circular_buffer<frame> frames_{1024};
};

}  // namespace lcdvp::platform::unicorn
