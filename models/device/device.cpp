#include <lcdvp/device.hpp>

#include <stdexcept>

#include "models/core/text/encoding.hpp"
#include "models/device/board_views.hpp"
#include "models/device/evidence/lone_halves.hpp"
#include "models/device/evidence/stuck_lines.hpp"
#include "models/device/evidence/trial.hpp"
#include "models/device/hints/link_hints.hpp"
#include "models/device/pin_views.hpp"
#include "models/device/saved_state.hpp"
#include "models/device/state_views.hpp"
#include "models/seam/operations.hpp"

namespace lcdvp {
namespace {

using detail::checked_time;

/// The ways in which a master can talk to the board, short of its pins.
enum class talk { cycles, bits, i2c };

[[noreturn]] void refuse(const detail::running_board& board, talk how) {
  const link_kind kind = board.wiring().kind;
  if (board.wiring().has_backpack()) {
    throw std::logic_error{kind == link_kind::hc595
                               ? "the board is behind a 74HC595, so use select and shift"
                               : "the board is behind an I2C backpack, so use I2C"};
  }
  const bool serial = board.bus().kind == bus_kind::serial;
  throw std::logic_error{detail::concat(
      "the board's bus is ", board.bus().kind, how == talk::i2c ? ", with no I2C or backpack" : "",
      ", so use ", serial ? "select and shift" : "write and read")};
}

inline void require(const detail::running_board& board, talk how) {
  const link_wiring& wiring = board.wiring();
  const bool suits =
      wiring.has_backpack() ? how == (wiring.kind == link_kind::hc595 ? talk::bits : talk::i2c)
      : how == talk::i2c    ? detail::takes_i2c(board.bus())
                            : (how == talk::bits) == (board.bus().kind == bus_kind::serial);
  if (!suits) refuse(board, how);
}

board behind(const link_wiring& wiring, board module) {
  module.bus = detail::bus_behind(wiring).value_or(module.bus);
  return module;
}

[[noreturn]] void refuse_address(std::uint64_t address) {
  throw std::out_of_range{detail::concat("the board has no RAM at the address 0x",
                                         address >> 32 != 0 ? detail::hex(address >> 32) : "",
                                         detail::hex(address, address >> 32 != 0 ? 8 : 4),
                                         "; its first starts at 0x1000")};
}

}  // namespace

detail::running_board& detail::board_of(const device& lcd) { return *lcd.board_; }

device::device(const lcdvp::board& module)
    : board_{std::make_unique<detail::running_board>(module)} {}

device::device(const lcdvp::board& module, const link_wiring& wiring)
    : device{behind(wiring, module)} {
  board_->connect(wiring)->power_up();
}

device::device(const chip_settings& settings)
    : board_{std::make_unique<detail::running_board>(settings)} {}

device::device(const device& other) : board_{detail::copy_of(*other.board_)} {}

device& device::operator=(const device& other) {
  if (this != &other) board_ = detail::copy_of(*other.board_);
  return *this;
}

device::device(device&& other) noexcept = default;
device& device::operator=(device&& other) noexcept = default;
device::~device() = default;

const board& device::board() const { return board_->data(); }

const chip_info& device::chip() const { return board_->type(); }

const bus_spec& device::bus() const { return board_->bus(); }

void device::write(picoseconds now, bool rs, std::uint16_t data) {
  require(*board_, talk::cycles);
  board_->write_cycle(checked_time(now), rs, data);
}

std::uint16_t device::read(picoseconds now, bool rs) {
  require(*board_, talk::cycles);
  return board_->read_cycle(checked_time(now), rs);
}

void device::select_chips(unsigned mask) {
  if (mask == 0 || mask >> board().chips != 0) {
    throw std::invalid_argument{detail::concat("the mask of chips is ", mask, ", but must be ",
                                               board().chips == 1 ? "1" : "1, 2 or 3")};
  }
  board_->select_chips(mask);
}

void device::select(picoseconds now, bool selected) {
  require(*board_, talk::bits);
  board_->own_link().bits().select(checked_time(now), selected);
}

std::optional<bool> device::shift(picoseconds now, bool input) {
  require(*board_, talk::bits);
  return board_->own_link().bits().shift(checked_time(now), input);
}

i2c_target& device::i2c() {
  require(*board_, talk::i2c);
  return board_->own_link();
}

pin_decoder& device::pins() { return board_->own_link().wires(); }

void device::set_reset(picoseconds now, bool asserted) {
  board_->set_reset(checked_time(now), asserted);
}

void device::set_vcc(picoseconds now, volts vcc) {
  if (!(vcc >= 0_V && vcc <= 100_V)) {
    throw std::invalid_argument{detail::concat("vcc is ", vcc, ", but must be from 0 V to 100 V")};
  }
  detail::supply_inputs inputs = board_->inputs();
  inputs.vcc = vcc;
  board_->set_supply(checked_time(now), inputs);
}

void device::set_v0(picoseconds now, volts v0) {
  if (chip().has_booster) {
    throw std::logic_error{detail::concat("a module with the ", chip().title, " has no V0 pin")};
  }
  chip_settings turned = static_cast<const chip_settings&>(board());
  turned.v0 = v0;
  validate(turned);
  detail::supply_inputs inputs = board_->inputs();
  inputs.v0 = v0;
  board_->set_supply(checked_time(now), inputs);
}

void device::set_contrast(picoseconds now, ohms resistance) {
  board_->set_contrast(checked_time(now), resistance);
}

void device::set_backlight(bool on) { board_->set_backlight(on); }

void device::set_temperature(picoseconds now, double celsius) {
  board_->set_temperature(checked_time(now), celsius);
}

void device::press(picoseconds now, int strobe, int input) {
  board_->keys().catch_up(checked_time(now));
  board_->keys().set_key(now, strobe, input, true);
}

void device::release(picoseconds now, int strobe, int input) {
  board_->keys().catch_up(checked_time(now));
  board_->keys().set_key(now, strobe, input, false);
}

void device::inject_fault(std::string_view fault) { board_->inject_fault(fault); }

void device::clear_faults() { board_->clear_faults(); }

picoseconds device::ready_at() const { return board_->ready_at(); }

picoseconds device::reset_pulse() const { return board_->any_chip().reset_pulse(); }

std::vector<std::uint16_t> device::encode(std::string_view text) const {
  return detail::encode(board_->any_chip(), text);
}

std::vector<std::string> device::text(picoseconds now) const {
  return detail::text_of(*board_, checked_time(now));
}

picture device::picture(picoseconds now, int scale) const {
  return draw(board().glass, detail::exposure_of(*board_, checked_time(now)), scale);
}

snapshot device::snapshot(picoseconds now) const {
  return detail::snapshot_of(*board_, now, detail::exposure_of(*board_, checked_time(now)));
}

chip_state device::state(picoseconds now) const {
  return detail::state_of(*board_, checked_time(now));
}

std::uint8_t device::peek(std::uint64_t address) const {
  if (const auto byte = board_->peek_ram(address)) return *byte;
  refuse_address(address);
}

void device::poke(picoseconds now, std::uint64_t address, std::uint8_t value) {
  if (!board_->poke_ram(checked_time(now), address, value)) refuse_address(address);
}

output_levels device::levels(picoseconds now, int place) const {
  if (place < 0 || place >= board().chips) {
    throw std::out_of_range{detail::concat("the board has no chip at place ", place, "; it has ",
                                           board().chips, ", counted from 0")};
  }
  return detail::levels_of(*board_, checked_time(now), place);
}

volts device::voltage(picoseconds now, std::string_view wire) const {
  return detail::voltage_of(*board_, checked_time(now), wire);
}

void device::finish(picoseconds now) {
  board_->finish(checked_time(now));
  detail::judge_held_poll(*board_);
  detail::explain_lone_halves(*board_);
}

void device::dump(std::ostream& out) const { detail::dump(*board_, out); }

const std::vector<violation>& device::violations(picoseconds now) const {
  return board_->violations(checked_time(now));
}

bool device::passed(picoseconds now, severity failing) const {
  violations(now);
  return board_->log().passed(failing);
}

std::vector<hint> device::hints(picoseconds now) const {
  board_->reach(checked_time(now));
  std::vector<hint> all = detail::tried_hints(*board_);
  for (const auto& first : {detail::cut_beats_hint(*board_), detail::no_answer_hint(*board_)}) {
    if (first) all.insert(all.begin(), *first);
  }
  return all;
}

violation_log& device::log() { return board_->log(); }

std::uint64_t device::late_accesses() const { return board_->observers().late_accesses; }

void device::trace_accesses(std::function<void(const access&)> listener) {
  board_->observers().accesses.add(std::move(listener));
}

std::vector<std::uint8_t> device::save() const {
  return detail::save_state(*board_, detail::latest_time(*this));
}

void device::load(const std::vector<std::uint8_t>& bytes) { detail::load_state(*board_, bytes); }

}  // namespace lcdvp
