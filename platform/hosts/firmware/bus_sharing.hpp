// Finds a thread that used the bus in the middle of another's word. A thread is the main program,
// a handler or a task. The other must go on with its word, since one may hand a word over on
// purpose.
#pragma once

#include <lcdvp/hint.hpp>
#include <lcdvp/pins.hpp>

#include "platform/hosts/firmware/code_places.hpp"

namespace lcdvp::platform {

class bus_sharing {
 public:
  struct bus_move {
    picoseconds time{};
    std::uint32_t high = 0;   ///< The levels after it.
    std::uint32_t moved = 0;  ///< Of RS and the data lines.
    bool begins_strobe = false;
    bool transfers = false;
    bool leaves_word_open = false;
  };

  /// A word that is left open has `transfers` in all.
  bus_sharing(code_places& places, int transfers) : places_{places}, transfers_{transfers} {}

  /// The instruction under way has made the move.
  void follow(const bus_move& move);
  std::optional<hint> found() const;

 private:
  struct thread {
    std::uint32_t id = 0;
    code_places::call_stack place{};  ///< Of its last move.
    bool has_open_word = false;
    bool lost_strobe = false;      ///< Another thread has ended a strobe that it began.
    std::uint32_t prepared = 0;    ///< The lines that it has moved since its last transfer.
    std::uint32_t high = 0;        ///< The levels at which it left them.
    bool has_resumed = false;      ///< It has moved a line since the transfers of others.
    bool reuses_lines = false;     ///< It moves data lines to and fro between transfers.
    std::uint64_t intrusions = 0;  ///< The transfers of others since its last one.
    picoseconds intruded_at{};
    code_places::call_stack intruder{}, interrupted{};
  };

  thread* current_thread();
  bool is_spoilt(const thread& own, std::uint32_t high) const;
  void transfer(thread& own, const bus_move& move);

  code_places& places_;
  int transfers_;
  code_places::call_stack stack_;
  std::vector<thread> threads_;
  std::optional<std::uint32_t> strobing_;  ///< The thread whose strobe is under way.
  std::optional<thread> victim_;
};

}  // namespace lcdvp::platform
