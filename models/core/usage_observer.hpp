// The parts of a chip tell an observer how they are used, so that it can give hints. They do so
// only at rare moments, and hardly ever for an ordinary RAM write.
#pragma once

#include <cstdint>

namespace lcdvp::detail {

class ram;

enum class usage_event {
  revised,   ///< The chip's revision has moved.
  alarm,     ///< The time that the observer asked for has come, and an access is about to.
  clearing,  ///< The RAM of the text is about to be filled.
  registers_reset,
  first_line_field_set,  ///< An instruction has written the first of `line_fields`.
  second_line_field_set,
  width_chosen,    ///< An instruction has set the width of the bus.
  words_begin,     ///< A word has begun after a pause, or after words of another kind.
  restart_begins,  ///< The same, with a half that may be that of a function set.
  halves_unlike,   ///< The second half of a word was of another kind than the first.
  poll_written,    ///< An instruction of all ones has come, as a poll does if R/W stays low.
  poll_repeated,   ///< Another has followed it directly.
  extension_on,    ///< The instructions have taken on their extended meanings.
  extension_off,
  extension_misused  ///< An extended instruction made sense only in its ordinary meaning.
};

class usage_observer {
 public:
  virtual ~usage_observer() = default;

  virtual void note(usage_event event) = 0;
  /// A RAM tells of the first write to each byte since a fill. The result asks to hear of the next.
  virtual bool byte_written(const ram& memory, int index, std::uint8_t value) = 0;
  /// Only a chip whose modules differ in the addresses of their rows tells of this.
  virtual void text_address_set(int address) = 0;
  /// A RAM samples a few of its writes, and tells of those that change nothing.
  virtual void needless_write_sampled(const ram& memory) = 0;
};

/// A copy of a chip is not observed, so a copy of this link leads nowhere.
class observer_link {
 public:
  observer_link() = default;
  observer_link(const observer_link& /*other*/) {}
  observer_link& operator=(const observer_link&) = delete;
  ~observer_link() = default;

  void note(usage_event event) const {
    if (observer != nullptr) observer->note(event);
  }

  usage_observer* observer = nullptr;
};

}  // namespace lcdvp::detail
