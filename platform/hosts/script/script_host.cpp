#include "platform/hosts/script/script_host.hpp"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>

#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/session/script_check.hpp"
#include "tlm_sockets/word_master.hpp"

namespace lcdvp::platform {
namespace {

using words = word_master::words;

// An excerpt fills at most a line, and starts a little before `focus`.
std::string excerpt(const words& values, std::size_t focus) {
  constexpr std::size_t longest = 16;
  const std::size_t first = focus < longest ? 0 : focus - 2;
  std::string text = first > 0 ? "..." : "";
  for (std::size_t i = first; i < std::min(values.size(), first + longest); ++i) {
    text += fmt::format("{}{:02X}", text.empty() ? "" : " ", values[i]);
  }
  return values.size() > first + longest ? text + " ..." : text;
}

class script_host : public host {
 public:
  script_host(const script& source, host_context& context)
      : script_{source}, context_{context}, master_{context.lcd().bus(), context.bus()} {
    master_.set_pacing([this] { return paced_ ? context_.lcd().ready_at() : never; });
    master_.set_access_hook([this](picoseconds /*now*/) { context_.time().reach(checked_now()); });
    detail::watch_busy_times(context.board(), {}, [this](range<picoseconds>) {
      sender_ = line_;
      wait_ = 0;
    });
    context.log().add_explainer([this](violation& broken, const detail::lost_word& lost) {
      const int line = wait_ != 0 ? wait_ : sender_;
      if (!lost.mistake && line != 0 && line != line_) broken.change_at = describe_origin(line, {});
    });
  }

  picoseconds run(picoseconds limit) override {
    limit_ = limit;
    auto step = script_.statements.begin();
    try {
      for (; step != script_.statements.end(); ++step) {
        line_ = step->line;
        with_location(script_.file_name, line_, [&] {
          std::visit([this](const auto& action) { play(action); }, step->action);
        });
      }
    } catch (const out_of_time&) {
      fail_unreached_expectation(step, limit_, "--time ended the run");
    } catch (const run_stopped& stop) {
      fail_unreached_expectation(step, stop.time, "the run ended");
      line_ = 0;
      throw;
    }
    line_ = 0;
    return limit == never ? master_.now() : limit;
  }

  id current_origin() override { return static_cast<id>(line_); }
  origin describe_origin(id which, picoseconds /*time*/) override {
    return {place(static_cast<int>(which)), {}, {}};
  }

 private:
  struct out_of_time {};

  std::string place(int line) const {
    return line == 0 ? script_.file_name : fmt::format("{}:{}", script_.file_name, line);
  }

  picoseconds checked_now() const {
    if (master_.now() > limit_) throw out_of_time{};
    // Pacing adds to the waits, and at a slow clock could overflow the time.
    if (master_.now() > 2 * longest_time)
      throw input_error{"a script is limited to 20 days in all"};
    return master_.now();
  }

  // A check that was never made must not look like one that held.
  void fail_unreached_expectation(std::vector<statement>::const_iterator from, picoseconds end,
                                  const std::string& cause) {
    const auto unreached = std::find_if(from, script_.statements.end(), [](const statement& step) {
      return is_one_of<statements::expect_text, statements::expect_read,
                       statements::expect_violation>(step);
    });
    if (unreached == script_.statements.end()) return;
    context_.finish_step({place(unreached->line), {}, end}, cause + " before this was checked");
  }

  /// The words of a value, without its repeats.
  words words_of(const script_values::value_type& value) {
    const auto* text = std::get_if<std::string>(&value.content);
    return text != nullptr ? context_.lcd().encode(*text)
                           : words{std::get<std::uint16_t>(value.content)};
  }

  words expand(const script_values& values) {
    words all;
    for (const auto& value : values) {
      const words once = words_of(value);
      for (std::uint32_t i = 0; i < value.repeat; ++i) {
        all.insert(all.end(), once.begin(), once.end());
      }
    }
    return all;
  }

  void play(const statements::reset& /*reset*/) {
    context_.set_reset_n(checked_now(), false);
    master_.wait(context_.lcd().reset_pulse());
    context_.set_reset_n(checked_now(), true);
    master_.wait_until(context_.lcd().ready_at());
  }
  void play(const statements::wait& wait) {
    master_.wait(wait.time);
    wait_ = line_;
  }
  void play(const statements::select& select) { master_.select_chips(select.chips); }
  void play(const statements::pace& pace) { paced_ = pace.automatic; }
  void play(const statements::write& write) {
    std::vector<words> parts;  // All text is encoded for the ROM bank that is in use now.
    parts.reserve(write.values.size());
    for (const auto& value : write.values) parts.push_back(words_of(value));
    master_.begin_writing(write.rs);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      for (std::uint32_t i = 0; i < write.values[part].repeat; ++i)
        master_.write_more(write.rs, parts[part]);
    }
    master_.end_writing();
  }
  void play(const statements::strobe& strobe) { master_.strobe(strobe.rs, strobe.value); }
  void play(const statements::shift& shift) {
    const words bytes = expand(shift.bytes);
    master_.shift({bytes.begin(), bytes.end()});
  }
  void play(const statements::read& read) {
    last_read_ = master_.read(read.rs, read.count);
    for (const auto word : last_read_) context_.record_read(word);
  }
  void play(const statements::key& key) {
    context_.set_key(checked_now(), key.kst, key.kin, key.pressed);
  }
  void play(const statements::snapshot& /*snapshot*/) { context_.take_snapshot(checked_now()); }
  void play(const statements::expect_text& expect) {
    finish(context_.text_problem(checked_now(), expect.row, expect.text));
  }
  void play(const statements::expect_violation& expect) {
    finish(context_.violation_problem(checked_now(), expect.rule));
  }
  void play(const statements::expect_read& expect) {
    // Reaching the time first keeps failures in order, whatever the quantum.
    context_.time().reach(checked_now());
    const words wanted = expand(expect.values);
    if (wanted == last_read_) return finish({});
    const auto differs =
        std::mismatch(wanted.begin(), wanted.end(), last_read_.begin(), last_read_.end()).first;
    const auto index = static_cast<std::size_t>(differs - wanted.begin());
    finish(fmt::format("read {}, not {}; word {} is the first to differ",
                       excerpt(last_read_, index), excerpt(wanted, index), index + 1));
  }
  void finish(const std::string& problem) {
    context_.finish_step({place(line_), {}, master_.now()}, problem);
  }

  const script& script_;
  host_context& context_;
  word_master master_;
  picoseconds limit_ = never;
  int line_ = 0;
  int sender_ = 0, wait_ = 0;  ///< The lines that last made the chip busy, and waited after that.
  bool paced_ = true;
  words last_read_;
};

}  // namespace

host_plan script_plan(const script& source, const board& lcd_board) {
  if (source.statements.empty() && !source.board && source.settings.empty()) {
    throw input_error{source.file_name + ": the script has no statement"};
  }
  host_plan plan;
  plan.sources.scripts = {source.file_name};
  plan.sources.statement_at = [&steps = source.statements](int line) {
    const auto found = std::partition_point(
        steps.begin(), steps.end(), [line](const statement& each) { return each.line < line; });
    return found != steps.end() && found->line == line ? found->text : "";
  };
  plan.drives_reset =
      std::any_of(source.statements.begin(), source.statements.end(),
                  [](const statement& step) { return is_one_of<statements::reset>(step); });
  plan.make = [&source, &lcd_board](host_context& context) {
    check_script(source, lcd_board, context.lcd().bus());
    return std::make_unique<script_host>(source, context);
  };
  return plan;
}

}  // namespace lcdvp::platform
