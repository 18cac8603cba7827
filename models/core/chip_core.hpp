// A chip as a plain value: whole words go in, and rows of dots and voltages come out.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include <lcdvp/access.hpp>

#include "models/core/chip_tally.hpp"
#include "models/core/chip_type.hpp"
#include "models/core/features.hpp"
#include "models/core/memory/ram.hpp"
#include "models/core/power/power_cycle.hpp"
#include "models/core/power/reset_circuit.hpp"
#include "models/core/timing/busy_timer.hpp"
#include "tlm_sockets/seldom.hpp"

namespace lcdvp::detail {

struct read_answer {
  unsigned word = 0;
  /// The bits that depend on neither unwritten RAM, keys nor the scan.
  unsigned defined_bits = 0;
  /// The read is for the chip's own use, and the master need not take the data.
  bool fills_latch = false;
};

struct operating_mode {
  bool display_on = false;
  bool drives = true;     ///< The COM and SEG pins scan, even if the display is off.
  amperes logic_current;  ///< At the VCC and frequency of its table.
};

struct drive_phase {
  int polarity;      ///< An index into `polarities`.
  std::int64_t end;  ///< The clock count until which the pins keep their levels.
};

struct bus_mode {
  bus_kind kind = bus_kind::m68_8;
  int transfer_bits = 8;         ///< Of one parallel transfer.
  bool takes_half_data = false;  ///< The upper half of a word is a RAM write by itself.
  bool out_of_step = false;      ///< After a failed reset, the bus is not yet in a known mode.
};

/// What every chip has. A chip adds its registers, LCD supply and table of instructions.
class chip_core {
 public:
  virtual ~chip_core() = default;
  virtual std::unique_ptr<chip_core> clone() const = 0;

  /// Returns false if the chip's mode refuses the word.
  virtual bool write(bool rs, std::uint16_t word) = 0;
  virtual read_answer peek(bool rs) const = 0;
  /// Brings about the side effects of a read, and counts it in the tally if it gave valid data.
  virtual void read(bool rs) = 0;
  virtual void describe(access& seen) const = 0;
  virtual operating_mode mode() const = 0;
  virtual chip_features features() = 0;
  virtual power_mode saving() const { return power_mode::awake; }
  virtual std::vector<table_row> table_rows() const = 0;
  /// Reports what was waiting to see the next access.
  virtual void conclude() {}
  /// Whether the datasheet's own start-up sends this half now, while the chip is still busy.
  virtual bool expects_early(bool /*rs*/, unsigned /*half*/) const { return false; }
  /// Meets such a half. If that ends the busy time, the half counts.
  virtual void meet_early_half() {}

  const chip_type& type() const { return *type_; }
  const chip_settings& settings() const { return wiring_->settings; }
  const chip_info& wiring() const { return wiring_->pins; }
  int seg_pins() const { return wiring().seg_pins; }
  /// A common driver takes over the chip's last COM pin, which this count leaves out.
  int own_com_pins() const {
    return static_cast<int>(type_->com_pins.size()) - (settings().common_driver ? 1 : 0);
  }
  void list_state(state_list& list);

  /// Sets the time of all other calls. A time from the past is taken as the latest.
  void advance(picoseconds stamp) {
    stamp_ = stamp;
    if (!seldom(stamp < now_)) now_ = stamp;
  }
  picoseconds now() const { return now_; }
  picoseconds stamp() const { return stamp_; }
  /// The access under way has a timestamp from the past.
  bool late() const { return stamp_ != now_; }
  /// No time has passed yet, so the supplies count as having stood since the head start.
  bool at_start() const { return now_ == reset_circuit_.started_at(); }

  /// A chip with no log is silent.
  void set_log(std::optional<reporter> log) { log_ = log; }
  void set_place(int place) { place_ = place; }
  std::optional<reporter> log() const { return log_; }
  /// Out of line, so that wording a violation does not slow a legal access.
  template <class Describe>
  [[gnu::cold, gnu::noinline]] void report(const rule_type& broken, std::string_view symbol,
                                           Describe describe) const {
    if (log_) log_->report(broken, symbol, now_, [&] { return placed(describe()); });
  }
  /// On a board with two chips, adds which one the finding is about.
  finding placed(finding words) const;
  void find_conditions(conditions& found) const;
  /// Counts the changes that outputs or conditions depend on, but not of RAM or addresses.
  std::uint64_t revision() const { return revision_; }
  void changed() { ++revision_; }

  void set_observer(usage_observer* observer);
  void note(usage_event event) const { link_.note(event); }
  void note_text_address(int address) const {
    if (link_.observer != nullptr) link_.observer->text_address_set(address);
  }
  chip_tally tally;

  /// Starts afresh, with power since the head start.
  void start();
  void set_supply(const supply_inputs& inputs);
  const supply_inputs& inputs() const { return inputs_; }
  void set_reset(bool asserted);
  void assume_reset_pulse() { reset_circuit_.assume_pulse(); }
  picoseconds reset_pulse() const;
  const reset_circuit& power() const { return reset_circuit_; }
  const power_cycle& cycle() const { return cycle_; }
  bool internal_reset_fails() const {
    return settings().internal_reset_fails || cycle_.defeats_internal_reset(*this);
  }
  supply_outputs supply(picoseconds when) const { return offers().supply->outputs(inputs_, when); }
  bool has_lcd_supply() const { return offers().supply->is_on(inputs_); }
  /// An estimate, for the settled supply.
  amperes supply_current() const;

  void set_bus(bus_kind kind);
  const bus_mode& bus() const { return bus_; }
  busy_timer& timer() { return timer_; }
  const busy_timer& timer() const { return timer_; }
  bool free() const { return now_ >= timer_.free_at(); }
  picoseconds ready_at() const { return timer_.ready_at(); }
  /// A test has made the busy flag read 1, whatever the chip does.
  bool busy_flag_stuck = false;
  /// Keeps the chip busy from this access on. `activity` must be static.
  void occupy(std::string_view activity, clocks length) {
    timer_.occupy(activity, stamp_, execution_time(length));
  }
  std::vector<ram>& rams() { return rams_; }
  /// The first RAM holds what the glass shows. On a chip with text, patterns come next.
  const std::vector<ram>& rams() const { return rams_; }
  /// Returns the value of a byte that shows nothing.
  std::uint8_t blank_of(const ram& memory) const {
    return &memory == &rams_.front() ? type_->blank : 0;
  }

  const oscillator& clock() const { return clock_; }
  void run_oscillator(bool running) { clock_.retune(now_, clock_.frequency(), running); }
  hertz nominal_clock() const;
  const scan_shape& shape() const { return scan_.shape(); }
  scan_position position() const { return scan_.at(clock_.count_at(now_)); }
  scan_position position_at(std::int64_t count) const { return scan_.at(count); }
  picoseconds frame_period() const { return clock_.duration({1.0 * shape().frame_clocks()}); }
  /// Returns the polarity of the drive now, in the line `at`.
  drive_phase phase(const scan_position& at) const;
  /// The rail on which all pins rest while they do not scan.
  static constexpr std::uint8_t resting_rail() { return rail_count - 1; }
  bool scanning() const { return reset_circuit_.powered() && clock_.running() && mode().drives; }
  bool showing() const { return scanning() && mode().display_on; }

  const raster_source& raster() const { return *offers().raster; }
  picoseconds supply_settles_at() const { return offers().supply->settles_at(); }
  const text_source* text() const { return offers().text; }
  const key_scan* keys() const { return offers().keys; }
  key_scan* keys() { return features().keys; }
  extension_state extension() const {
    const extension_source* const source = offers().extension;
    return source != nullptr ? source->extension_signals() : extension_state{};
  }

 protected:
  chip_core(const chip_type& type, const chip_settings& settings, std::vector<ram> rams);
  chip_core(const chip_core&) = default;

  virtual void reset() = 0;
  /// Works out all that follows from the registers, the supplies and the bus, such as the shape
  /// of the scan and the booster's target.
  virtual void derive() = 0;
  virtual void find_own_conditions(conditions& found) const = 0;
  virtual void find_conditions_without_power(conditions& /*found*/) const {}
  virtual void list_own_state(state_list& list) = 0;

  /// Sets a register field, and counts the change if it is one.
  template <class Field, class Value>
  void update(Field& field, Value value) {
    if (field != static_cast<Field>(value)) changed();
    field = static_cast<Field>(value);
  }

  /// A timestamp from the past says nothing about the time between two words.
  bool busy() const { return !free() && !late(); }
  picoseconds execution_time(clocks length) const {
    return clock_.duration({length.count * clock_divider_});
  }
  void reshape(scan_shape shape) { scan_.reshape(clock_.count_at(now_), shape); }
  /// A chip that has no power-on reset calls this at each write.
  void require_reset() {
    if (seldom(reset_circuit_.awaits_first_write())) judge_first_write();
  }

  std::vector<ram> rams_;
  bus_mode bus_;
  int clock_divider_ = 1;  ///< The factor by which a power-saving mode slows all instructions.

 private:
  struct chip_wiring {
    chip_settings settings;
    chip_info pins;
  };

  /// The callers hand out only pointers to const.
  chip_features offers() const { return const_cast<chip_core&>(*this).features(); }
  reset_moment reset_moment_now() const;
  void obey(const reset_order& order);
  [[gnu::cold]] void judge_first_write();
  hertz actual_clock() const;
  void check_logic_level(conditions& found) const;

  const chip_type* type_;
  std::shared_ptr<const chip_wiring> wiring_;
  std::optional<reporter> log_;
  observer_link link_;
  int place_ = 0;
  picoseconds now_{};
  picoseconds stamp_{};
  std::uint64_t revision_ = 0;

  supply_inputs inputs_;
  power_cycle cycle_;
  reset_circuit reset_circuit_;
  oscillator clock_;
  busy_timer timer_;
  scan scan_;
};

}  // namespace lcdvp::detail
