#include "platform/bindings/hdl/signal_watch.hpp"

#include <semaphore.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <thread>

namespace lcdvp::hdl {
namespace {

// A report that cannot be written must not keep the process alive.
constexpr unsigned most_seconds = 10;

std::atomic<int> received{0}, fatal{0};
std::array<struct sigaction, NSIG> earlier_actions;
sem_t must_end;

void on_signal(int number, siginfo_t* details, void* context) {
  received = number;
  const struct sigaction& earlier = earlier_actions[number];
  if ((earlier.sa_flags & SA_SIGINFO) != 0) return earlier.sa_sigaction(number, details, context);
  if (earlier.sa_handler != SIG_DFL) return earlier.sa_handler(number);
  alarm(most_seconds);
  fatal = number;
  sem_post(&must_end);
}

void end_at_signal(void (*last_words)()) {
  while (sem_wait(&must_end) != 0) continue;
  last_words();
  std::signal(fatal, SIG_DFL);
  std::raise(fatal);
}

}  // namespace

void watch_signals(void (*last_words)()) {
  sem_init(&must_end, 0, 0);
  bool needs_thread = false;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction& earlier = earlier_actions[number];
    sigaction(number, nullptr, &earlier);
    if (earlier.sa_handler == SIG_IGN) continue;
    needs_thread = needs_thread || earlier.sa_handler == SIG_DFL;
    struct sigaction own = earlier;
    own.sa_sigaction = on_signal;
    own.sa_flags |= SA_SIGINFO;
    sigaction(number, &own, nullptr);
  }
  if (needs_thread) std::thread{end_at_signal, last_words}.detach();
}

bool was_signalled() { return received != 0 || fatal != 0; }

void forget_signal() { received = 0; }

}  // namespace lcdvp::hdl
