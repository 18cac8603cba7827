#pragma once

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <string>

namespace lcdvp::platform {

/// The bar is drawn on standard error, and only once the job has lasted a moment.
class progress_bar {
 public:
  progress_bar() = default;
  ~progress_bar() { show(1); }
  progress_bar(const progress_bar&) = delete;
  progress_bar& operator=(const progress_bar&) = delete;

  /// `done` is from 0 to 1, and 1 takes the bar away.
  void show(double done) {
    constexpr int width = 40;
    if (done >= 1 && drawn_) std::fprintf(stderr, "\r%*s\r", width + 7, "");
    if (done >= 1) drawn_ = false;
    if (done >= 1 || !on_terminal_ || clock::now() < due_) return;
    const std::string bar(static_cast<std::size_t>(done * width), '#');
    std::fprintf(stderr, "\r[%-*s] %3d%%", width, bar.c_str(), static_cast<int>(done * 100));
    drawn_ = true;
    due_ = clock::now() + interval;
  }

 private:
  using clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds interval{200};

  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  bool drawn_ = false;
  clock::time_point due_ = clock::now() + interval;
};

}  // namespace lcdvp::platform
