#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include <lcdvp/units.hpp>

namespace lcdvp {

enum class severity { note, warning, error };

std::string_view to_string(severity level);

struct rule {
  std::string_view name;
  severity level;
  std::string_view fires_when;
  std::string_view advice;
};

struct source_frame {
  std::string where;  ///< Like "main.c:42", "setup+0x1a" or "0x01f4".
  std::string function;

  /// The file is empty, and the line 0, unless the place is a line.
  std::string file() const;
  int line() const;
};

struct origin {
  std::string where;                 ///< Like "main.c:42", or empty if nobody said.
  std::string function;              ///< The function that holds `where`, if one does.
  std::vector<std::string> callers;  ///< Each is like "main.c:42 (setup)", innermost first.
  /// The same places, from `where` outwards. A source of origins may leave it empty.
  std::vector<source_frame> frames{};
};

struct violation {
  std::string rule;
  severity level = severity::error;
  picoseconds time{};  ///< Of the first occurrence.
  std::uint64_t count = 1;
  std::string symbol;       ///< The limit, field or pin, if the rule covers several.
  std::string message;      ///< What happened.
  std::string requirement;  ///< What the datasheet requires.
  std::string source;       ///< The datasheet and its table. May be empty.
  std::string advice;       ///< What to change.
  lcdvp::origin origin;
  bool waived = false;
  /// The line to edit, if that is not the line of the access.
  std::optional<lcdvp::origin> change_at{};
};

/// Returns several lines in the manner of a compiler's diagnostic, without a final newline.
std::string to_string(const violation& broken);

/// A host implements this so that violations can name firmware or script lines. It is asked only
/// when a rule fires or may fire later, never for every access.
class origin_source {
 public:
  using id = std::uint64_t;

  virtual ~origin_source() = default;
  /// Identifies what is making the access under way. Equal ids merge into one violation.
  virtual id current_origin() = 0;
  virtual origin describe_origin(id which, picoseconds time) = 0;
};

namespace detail {
class reporter;
struct lost_word;
struct finding;
}  // namespace detail

/// Repeats of one rule, symbol and origin are counted, not stored.
class violation_log {
 public:
  using sink = std::function<void(const violation&)>;
  using waiver = std::function<bool(std::string_view rule, std::string_view symbol, picoseconds)>;

  /// Past this many entries, further origins of a rule and symbol share one.
  static constexpr std::size_t origin_limit = 1000;

  explicit violation_log(std::string chip_title = {}) : chip_title_{std::move(chip_title)} {}

  /// The sink hears of each violation once, at its first occurrence. Replaces the last sink.
  void set_sink(sink listener) { sink_ = std::move(listener); }
  /// Any number of listeners hear what the sink does, just before it. Null removes them all.
  void add_listener(sink listener);
  /// The waiver is asked at each occurrence. Those that it accepts are marked, and counted apart.
  void set_waiver(waiver accepts) { waiver_ = std::move(accepts); }
  /// The source must outlive its use; null removes it.
  void set_origin_source(origin_source* source) { origins_ = source; }
  const std::vector<violation>& entries() const { return entries_; }
  /// A log passes if all its entries are waived, or less severe than `failing`.
  bool passed(severity failing = severity::error) const;
  /// Forgets all entries, so that the next occurrence of each is a first one again.
  void clear();

 private:
  friend class detail::reporter;
  /// The rule, the symbol, the origin, and whether it is waived.
  using key = std::tuple<std::string, std::string, origin_source::id, bool>;

  std::string chip_title_;
  sink sink_;
  std::vector<std::shared_ptr<sink>> listeners_;
  std::vector<std::function<void(violation&, detail::lost_word&)>> explainers_;
  waiver waiver_;
  origin_source* origins_ = nullptr;
  std::function<void(std::size_t, const detail::finding&)> watcher_;
  std::size_t most_origins_ = origin_limit;
  std::vector<violation> entries_;
  std::vector<origin_source::id> entry_origins_;
  std::map<key, std::size_t, std::less<>> entry_of_;
  std::optional<range<picoseconds>> newest_limit_;
  std::string newest_need_;
  std::uint64_t clearings_ = 0;
  bool muted_ = false;
  bool master_reads_ = true;
};

}  // namespace lcdvp
