#include "platform/bindings/hdl/calls.hpp"

#include <fmt/core.h>

#include <sstream>

#include "platform/bindings/hdl/checked.hpp"
#include "platform/bindings/hdl/simulation.hpp"

namespace lcdvp::hdl {
namespace {

struct context {
  instance& display;
  lcdvp_device* lcd;
  std::int64_t now;
  hdl::news& news;
  const request& asked;
  reply& answer;

  const char* text(int place = 0) const { return asked.texts.at(place).c_str(); }
  int number(int place = 0) const { return static_cast<int>(asked.numbers.at(place)); }
};

void row_of_text(const context& at) {
  checked(lcdvp_passed(at.lcd, at.now, false));
  std::istringstream rows{checked(lcdvp_text(at.lcd, at.now))};
  std::string& row = at.answer.text;
  int count = 0;
  while (std::getline(rows, row)) {
    if (++count == at.number()) return void(row.erase(row.find_last_not_of(' ') + 1));
  }
  // A glass that shows graphics has no rows at all.
  if (count == 0 && at.number() > 0) return row.clear();
  throw std::runtime_error{
      fmt::format("the glass has no row {}; it has {}, counted from 1", at.number(), count)};
}

void check(const context& at) {
  const bool strict = at.number() != 0;
  at.answer.number = checked(lcdvp_passed(at.lcd, at.now, strict));
  if (strict && at.answer.number == 0) at.display.has_failed_strictly = true;
}

void save_png(const context& at) {
  std::size_t size = 0;
  const std::uint8_t* bytes = checked(lcdvp_png(at.lcd, at.now, 0, &size));
  write_files({{at.text(), {reinterpret_cast<const char*>(bytes), size}, png_kind}});
}

void state(const context& at) {
  int value = 0;
  checked(lcdvp_state(at.lcd, at.now, at.text(), &value));
  at.answer.number = value;
}

void count(const context& at) {
  at.answer.number = static_cast<double>(
      std::min<std::int64_t>(checked(lcdvp_count(at.lcd, at.now, at.text())), INT32_MAX));
}

// clang-format off
const std::map<std::string, void (*)(const context&)> actions{
    {"text", row_of_text},
    {"check", check},
    {"save_png", save_png},
    {"state", state},
    {"count", count},
    {"errors", [](auto& at) { at.answer.number = at.news.errors(); }},
    {"peek", [](auto& at) { at.answer.number = checked(lcdvp_peek(at.lcd, static_cast<std::uint32_t>(at.number()))); }},
    {"volts", [](auto& at) { checked(lcdvp_volts(at.lcd, at.now, at.text(), &at.answer.number)); }},
    {"grey", [](auto& at) { checked(lcdvp_grey(at.lcd, at.now, at.text(0), at.text(1), &at.answer.number)); }},
    {"set_key", [](auto& at) { checked(lcdvp_set_key(at.lcd, at.now, at.number(0), at.number(1), at.number(2) != 0)); }},
    {"adjust", [](auto& at) { checked(lcdvp_adjust(at.lcd, at.now, at.text(), at.asked.numbers[0])); }},
    {"inject_fault", [](auto& at) { checked(lcdvp_inject_fault(at.lcd, at.text())); }},
    {"clear_faults", [](auto& at) { checked(lcdvp_clear_faults(at.lcd)); }},
    {"watch_words", [](auto& at) { at.news.watch_words(); }},
    {"take_news", [](auto& at) { at.answer.number = at.news.take(); }},
    {"violation_text", [](auto& at) { at.answer.text = at.news.text(news::violation, at.text()); }},
    {"word_text", [](auto& at) { at.answer.text = at.news.text(news::word, at.text()); }},
    {"word_value", [](auto& at) { at.answer.number = at.news.value(news::word, at.text()); }}};
// clang-format on

}  // namespace

const reply& call(int handle, double now, const request& asked) {
  thread_local reply answer;
  with_instance(handle, [&](instance& display) {
    actions.at(asked.name)(
        {display, display.device(), display.reach(now), display.news(), asked, answer});
  });
  return answer;
}

}  // namespace lcdvp::hdl
