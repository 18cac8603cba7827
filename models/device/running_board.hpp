// The chips, link, glass and keys of one board, with their state.
#pragma once

#include <deque>
#include <set>

#include <lcdvp/pins.hpp>
#include <lcdvp/snapshot.hpp>

#include "models/device/chip_group.hpp"
#include "models/device/keypad.hpp"
#include "models/seam/link.hpp"

namespace lcdvp::detail {

/// The inside of a `device`. As a `bus_target`, it hands each cycle to the selected chips.
class running_board final : public socket_target {
 public:
  /// Both throw std::invalid_argument unless their argument is valid. The second has no glass.
  explicit running_board(const board& module);
  explicit running_board(const chip_settings& settings);

  /// Returns a new board that is built as this one is, and has just been given power.
  std::unique_ptr<running_board> fresh_twin() const;

  /// The data follow changes of the bus, the contrast and the temperature.
  const board& data() const { return data_; }
  std::deque<chip_on_bus>& chips() { return chips_; }
  /// For what all the chips have alike: their type, supplies and ROM.
  const chip_core& any_chip() const { return chips_.front().core(); }
  const chip_type& type() const { return any_chip().type(); }
  violation_log& log() { return log_; }
  bus_record& record() { return record_; }
  bus_observers& observers() { return observers_; }

  /// Replaces the link. A SystemC backpack shares its own with the board.
  std::shared_ptr<link> connect(const link_wiring& wiring, link_taps taps = {});
  const link_wiring& wiring() const { return wiring_; }
  link& own_link() { return link_ ? *link_ : *connect({}); }

  /// Throws std::logic_error if the chip scans no keys.
  keypad& keys();
  /// From now on, the chip's key inputs have other keys than the board's.
  void disconnect_keys() { keys_connected_ = false; }
  /// Pulls these inputs low, beside the board's keys. Throws as `keys` does.
  void pull_key_inputs(picoseconds now, std::uint8_t low);
  void watch_glass(const glass& sheet);
  const std::optional<glass>& watched_glass() const { return watched_glass_; }
  /// If only the other kind of socket has an initiator, the mode pins are wired for that one.
  void follow_bound_sockets();

  void set_reset(picoseconds now, bool asserted);
  void set_supply(picoseconds now, const supply_inputs& inputs);
  const supply_inputs& inputs() const { return any_chip().inputs(); }
  /// A clock on OSC1 replaces the oscillator.
  void set_clock(picoseconds now, hertz frequency);
  void set_contrast(picoseconds now, ohms resistance);
  void set_temperature(picoseconds now, double celsius);
  void set_backlight(bool on);
  bool backlight() const { return backlight_; }
  /// Told of each change to the glass that no chip knows of.
  listeners<> on_glass_changed;

  /// Throws as `parse_fault` does.
  void inject_fault(std::string_view text);
  void clear_faults();

  picoseconds ready_at() const;
  picoseconds latest_time() const;
  void reach(picoseconds now);
  /// Judges what is on the glass, but not what the next access may yet put right.
  void look(picoseconds now);
  /// Returns all so far, after judging what was waiting for time to pass.
  const std::vector<violation>& violations(picoseconds now);
  void finish(picoseconds now);
  /// Reports `nothing-shown`, if none of what was written has been on the glass.
  void check_shown(picoseconds end, std::string_view master = "the firmware");
  bool was_accessed();

  /// The link is listed apart, since a state may be loaded behind another, and so is the record.
  void list_state(state_list& list);
  /// Keeps a text alive for as long as the board, for a part that holds only a view of it.
  std::string_view keep(std::string text) { return *kept_texts_.insert(std::move(text)).first; }

  void select_chips(unsigned mask) override;
  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override {
    selected(now).write_cycle(now, rs, data);
  }
  std::uint16_t read_cycle(picoseconds now, bool rs) override {
    return selected(now).read_cycle(now, rs);
  }
  void select(picoseconds now, bool low) override { selected(now).select(now, low); }
  std::optional<bool> serial_output(picoseconds now) override {
    return selected(now).serial_output(now);
  }
  std::optional<bool> shift(picoseconds now, bool input) override {
    return selected(now).shift(now, input);
  }

  bool answers_to(std::uint64_t address) const override;
  void check_period(picoseconds now, picoseconds period, bool chip_sends) override {
    own_link().check_period(now, period, chip_sends);
  }
  std::optional<reporter> findings() override { return log_; }
  void socket_bound(bool serial) override { (serial ? serial_bound_ : parallel_bound_) = true; }
  std::uint16_t peek_cycle(picoseconds now, std::uint64_t window, bool rs) override;
  std::optional<std::uint8_t> peek_ram(std::uint64_t address) override;
  bool poke_ram(picoseconds now, std::uint64_t address, std::uint8_t value) override;

 private:
  void judge_cut(picoseconds now, beat given) override;
  void add_chips();
  void show_keys(picoseconds now, key_rows rows);
  bool seems_confused();
  void add_wire_fault(const wire_fault& fault, bool injected);
  bus_target& chips_in(unsigned mask);
  void let_keys_bounce(picoseconds now) {
    if (keys_ && keys_connected_) keys_->catch_up(now);
  }
  bus_target& selected(picoseconds now) {
    let_keys_bounce(now);
    return *selected_;
  }

  board data_;
  std::optional<glass> watched_glass_;
  violation_log log_;
  bus_observers observers_;
  bus_record record_{[this] { return seems_confused(); }};
  std::set<std::string> kept_texts_;
  std::deque<chip_on_bus> chips_;
  chip_group all_chips_;
  bus_faults faults_;
  unsigned selected_mask_ = 1;
  bus_target* selected_ = nullptr;
  std::optional<keypad> keys_;
  bool keys_connected_ = true;
  std::uint8_t pulled_inputs_ = 0;
  bool backlight_ = true;
  bool parallel_bound_ = false, serial_bound_ = false;
  link_wiring wiring_;
  std::shared_ptr<link> link_;
};

}  // namespace lcdvp::detail
