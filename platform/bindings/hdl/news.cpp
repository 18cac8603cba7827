#include "platform/bindings/hdl/news.hpp"

#include <fmt/core.h>

#include <climits>

#include "platform/bindings/hdl/checked.hpp"

namespace lcdvp::hdl {
namespace {

std::string stamp(std::int64_t time) {
  return fmt::format("[{}.{:03} ns]", time / LCDVP_NS, time % LCDVP_NS);
}

template <class Value>
const Value& field_of(const std::map<std::string, Value>& fields, const std::string& name) {
  if (const auto found = fields.find(name); found != fields.end()) return found->second;
  std::string names;
  for (const auto& each : fields) names += (names.empty() ? "" : ", ") + each.first;
  throw std::runtime_error{fmt::format("there is no field '{}' now; there are {}", name, names)};
}

}  // namespace

news::news(lcdvp_device* lcd, std::string place, bool trace)
    : lcd_{lcd}, place_{std::move(place)}, trace_{trace} {
  checked(lcdvp_on_violation(
      lcd, [](void* self, const auto* broken) { static_cast<news*>(self)->hear(*broken); }, this));
  if (trace) listen_to_words();
}

void news::watch_words() {
  watches_words_ = true;
  listen_to_words();
}

void news::listen_to_words() {
  checked(lcdvp_on_word(
      lcd_, [](void* self, const auto* seen) { static_cast<news*>(self)->hear(*seen); }, this));
}

void news::hear(const lcdvp_violation& broken) {
  if (broken.count == 1) {
    print(fmt::format("{} {}\n{}", stamp(broken.time), broken.text,
                      broken.waived ? "    waived\n" : ""));
  }
  if (broken.waived) return;
  if (std::string_view{broken.severity} == "error" && errors_ < INT_MAX) ++errors_;
  add({violation,
       {{"rule", broken.rule},
        {"symbol", broken.symbol},
        {"severity", broken.severity},
        {"message", broken.message}},
       {}});
}

void news::hear(const lcdvp_word& seen) {
  if (trace_) print(fmt::format("{}:{}\n", place_, seen.text));
  if (!watches_words_) return;
  item told{word,
            {{"instruction", seen.instruction}, {"meaning", seen.meaning}},
            {{"write", seen.write},
             {"rs", seen.rs},
             {"value", seen.value},
             {"lost", seen.lost},
             {"chip", seen.chip}}};
  for (std::size_t field = 0; field < seen.field_count; ++field)
    told.values.emplace(seen.field_names[field], seen.field_values[field]);
  add(std::move(told));
}

void news::add(item another) {
  waiting_.push_back(std::move(another));
  heard_ = heard_ % INT_MAX + 1;
}

int news::take() {
  if (waiting_.empty()) return 0;
  const kind what = waiting_.front().what;
  latest_.insert_or_assign(what, std::move(waiting_.front()));
  waiting_.pop_front();
  return what;
}

const news::item& news::latest(kind what) const {
  if (const auto found = latest_.find(what); found != latest_.end()) return found->second;
  throw std::runtime_error{what == violation ? "there has been no violation yet"
                           : watches_words_  ? "there has been no word yet"
                                             : "call watch_words before you ask for a word"};
}

const std::string& news::text(kind what, const std::string& field) const {
  return field_of(latest(what).texts, field);
}

int news::value(kind what, const std::string& field) const {
  return field_of(latest(what).values, field);
}

}  // namespace lcdvp::hdl
