#include "platform/hosts/firmware/bus_sharing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/core/rules/hints.hpp"
#include "platform/results/source_files.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t most_threads = 32;

/// Like "lcd.c:12 (nibble), called from main.c:40 (main)".
std::string with_outermost_caller(const origin& place) {
  const std::vector<source_frame> frames = frames_of(place);
  const auto text = [](const source_frame& frame) {
    return frame.function.empty() ? frame.where
                                  : fmt::format("{} ({})", frame.where, frame.function);
  };
  const auto outermost =
      std::find_if(frames.rbegin(), frames.rend() - 1,
                   [](const source_frame& each) { return !each.file().empty(); });
  return outermost == frames.rend() - 1
             ? text(frames.front())
             : fmt::format("{}, called from {}", text(frames.front()), text(*outermost));
}

}  // namespace

bus_sharing::thread* bus_sharing::current_thread() {
  places_.read(stack_);
  const std::uint32_t id = places_.thread_of(stack_);
  const auto known = std::find_if(threads_.begin(), threads_.end(),
                                  [id](const thread& each) { return each.id == id; });
  if (known != threads_.end()) return &*known;
  return threads_.size() < most_threads ? &threads_.emplace_back(thread{id}) : nullptr;
}

void bus_sharing::follow(const bus_move& move) {
  thread* const own = victim_ ? nullptr : current_thread();
  if (own == nullptr) return;
  own->place.swap(stack_);
  if (move.moved != 0) {
    own->reuses_lines = own->reuses_lines ||
                        (own->intrusions == 0 && (own->prepared & move.moved & pin::data) != 0);
    own->has_resumed = own->intrusions != 0;
    own->prepared |= move.moved;
    own->high = (own->high & ~move.moved) | (move.high & move.moved);
  }
  if (move.begins_strobe) strobing_ = own->id;
  if (move.transfers) transfer(*own, move);
}

// Whole words of another are an even number of halves. One that takes a word over sends an odd
// number.
bool bus_sharing::is_spoilt(const thread& own, std::uint32_t high) const {
  if (own.intrusions == 0) return false;
  if (own.has_open_word && own.intrusions % transfers_ == 0) return true;
  if (own.lost_strobe && own.intrusions > 1) return true;
  const std::uint32_t changed = own.prepared & (own.high ^ high);
  return (changed & pin::rs) != 0 || (changed != 0 && !own.has_resumed && !own.reuses_lines);
}

void bus_sharing::transfer(thread& own, const bus_move& move) {
  const std::uint32_t began = strobing_.value_or(own.id);
  strobing_.reset();
  if (began == own.id && is_spoilt(own, move.high)) victim_ = own;
  own.has_open_word = move.leaves_word_open;
  own.lost_strobe = own.has_resumed = false;
  own.prepared = 0;
  own.intrusions = 0;
  for (thread& other : threads_) {
    if (&other == &own) continue;
    other.lost_strobe = other.lost_strobe || other.id == began;
    if (other.intrusions++ != 0) continue;
    other.intruded_at = move.time;
    other.intruder = own.place;
    other.interrupted = other.place;
  }
}

std::optional<hint> bus_sharing::found() const {
  if (!victim_) return std::nullopt;
  return hint_types::shared_bus.at(
      victim_->intruded_at,
      "a handler or another task used the display here, in the middle of a word that was begun "
      "at " +
          with_outermost_caller(places_.describe(victim_->interrupted)),
      "Use the display from one place only: let a handler set a flag, and give tasks a lock.",
      places_.describe(victim_->intruder));
}

}  // namespace lcdvp::platform
