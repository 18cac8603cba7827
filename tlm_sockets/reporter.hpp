// The side of a `violation_log` that the models and hosts write to.
#pragma once

#include <variant>

#include "tlm_sockets/rule_type.hpp"

namespace lcdvp::detail {

class state_list;

using amount = std::variant<picoseconds, volts, hertz>;

/// A value, and the limit of the same kind that it breaks.
struct breach {
  amount value;
  amount limit;
};

/// The words of a violation, which are built only for its first occurrence, or for a watcher.
struct finding {
  std::string message;
  std::string requirement;
  std::string_view source{};  ///< Like "Table 12", without the chip's name.
  std::string advice{};       ///< Empty for the rule's own.
  /// The period that a broken limit of time covers: the second event belongs at or after its end.
  std::optional<range<picoseconds>> limit{};
  std::optional<breach> measured{};
  std::string_view busy_with{};  ///< What made the chip lose the word under way. Must be static.
  std::string need{};  ///< Like "43 us after data", unless the symbol and `measured` say it.

  finding measuring(amount value, amount broken_limit) && {
    measured = breach{value, broken_limit};
    return std::move(*this);
  }
};

/// When and from where something happened that may turn out to break a rule.
struct access_site {
  picoseconds time{};
  origin_source::id origin = 0;
  bool muted = false;  ///< It came while the log was muted, so it is never reported.
};

/// A word that came while the chip was busy.
struct lost_word {
  range<picoseconds> busy;
  /// When the master made its mistake, if that was not to wait too little.
  std::optional<picoseconds> mistake{};
};

/// A handle, to be passed by value. The log must outlive it.
class reporter {
 public:
  reporter(violation_log& log) : log_{&log} {}

  /// `symbol` must be static. `describe` returns a `finding`.
  template <class Describe>
  void report(const rule_type& broken, std::string_view symbol, access_site when,
              Describe describe) const {
    if (log_->muted_ || when.muted) return;
    if (!log_->watcher_ && count_repeat(broken, symbol, when)) return;
    add(broken, symbol, when, describe());
  }
  template <class Describe>
  void report(const rule_type& broken, std::string_view symbol, picoseconds now,
              Describe describe) const {
    report(broken, symbol, mark(now), describe);
  }

  access_site mark(picoseconds now) const {
    return {now, log_->origins_ != nullptr ? log_->origins_->current_origin() : 0, log_->muted_};
  }
  origin describe(access_site when) const;
  /// A listener may ask for the `limit` of the violation that it hears of.
  const std::optional<range<picoseconds>>& newest_limit() const { return log_->newest_limit_; }
  /// And for what the chip needs, like "1.2 us for tcycE". Empty if no number says that.
  const std::string& newest_need() const { return log_->newest_need_; }
  /// Each explainer in turn may add to the violation of a lost word, before any listener hears it.
  void add_explainer(std::function<void(violation&, lost_word&)> explainer) const {
    log_->explainers_.push_back(std::move(explainer));
  }
  /// For what is known only at the end of a run. Only their words may change.
  std::vector<violation>& entries_to_explain() const { return log_->entries_; }
  std::uint64_t clearings() const { return log_->clearings_; }

  void mute(bool muted) const { log_->muted_ = muted; }
  /// No advice tells a master that cannot read to poll.
  void set_master_reads(bool reads) const { log_->master_reads_ = reads; }
  /// The watcher hears of every occurrence, with the place of its entry. `most_origins` replaces
  /// the log's `origin_limit`.
  void watch(std::function<void(std::size_t, const finding&)> watcher,
             std::size_t most_origins) const;
  void judge_like(const violation_log& other) const;
  void list_state(state_list& list) const;

 private:
  bool waives(const rule& broken, std::string_view symbol, access_site when) const;
  void index(std::size_t entry) const;
  /// Returns the place of the entry that has counted it, unless this is a first occurrence.
  std::optional<std::size_t> count_repeat(const rule& broken, std::string_view symbol,
                                          access_site when) const;
  void add(const rule_type& broken, std::string_view symbol, access_site when, finding words) const;

  violation_log* log_;
};

}  // namespace lcdvp::detail
