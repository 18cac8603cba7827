// Renode as a child process, with a line to each of its machines. It never outlives lcdvp.
#pragma once

#include <sys/types.h>

#include <functional>
#include <memory>

#include "platform/machines/renode/work_folder.hpp"

namespace lcdvp::platform::renode {

/// A signal has ended Renode in mid-run, and `requested_stop` is set.
struct renode_stopped {};

/// Each function throws that, or else input_error with Renode's last words if it has died or hangs.
class renode_process {
 public:
  renode_process(const platform_choice& platform, std::size_t machines);
  ~renode_process();
  renode_process(const renode_process&) = delete;
  renode_process& operator=(const renode_process&) = delete;

  void send(std::size_t machine, std::string_view bytes);
  /// Waits for at least one byte, and returns how many it got.
  std::size_t receive(std::size_t machine, char* bytes, std::size_t most);
  /// When the last machine has started, the work folder goes, and Renode is given less time.
  void note_start();

  /// Called ten times a second until the last machine has started. May be empty.
  std::function<void()> while_starting;

 private:
  void spawn(const installation& renode, const std::vector<int>& inherited, int output);
  void wait_for(int line, short event);
  void read_output();
  void end();
  bool was_signalled();
  [[noreturn]] void give_up(const std::string& cause);

  double patience_seconds_;
  std::unique_ptr<work_folder> folder_;
  std::vector<int> lines_;
  int output_ = -1;
  pid_t child_ = -1;
  std::size_t started_ = 0;
  std::string last_words_;
};

}  // namespace lcdvp::platform::renode
