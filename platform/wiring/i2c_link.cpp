#include "platform/wiring/i2c_link.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "platform/wiring/serial_rate.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::platform {

i2c_link::i2c_link(host_context& context, detail::backpack* backpack)
    : context_{context},
      backpack_{backpack},
      expander_{backpack != nullptr ? backpack->i2c() : nullptr} {
  socket_.bind(context.lcd().addressed);
  payload_.set_extension(&untimed_);
  payload_.set_extension(&frame_);
}

// A payload frees the extensions that it still holds, and these are members.
i2c_link::~i2c_link() {
  payload_.clear_extension(&untimed_);
  payload_.clear_extension(&frame_);
}

bool i2c_link::start(picoseconds now, picoseconds period, std::uint8_t address_byte) {
  context_.time().reach(now);
  const bool answered = expander_ != nullptr ? expander_->start(now, period, address_byte)
                                             : start_chip(now, period, address_byte);
  if (!answered) unanswered_.insert(address_byte >> 1);
  answered_ = answered_ || answered;
  return answered;
}

bool i2c_link::start_chip(picoseconds now, picoseconds period, std::uint8_t address_byte) {
  stop(now);
  payload_.set_address(address_byte >> 1);
  payload_.set_command((address_byte & 1) != 0 ? tlm::TLM_READ_COMMAND : tlm::TLM_WRITE_COMMAND);
  std::uint8_t nothing = 0;
  open_ = send(now, nothing, 0, true);
  if (open_) check_serial_period(context_.lcd(), now, period, false);
  return open_;
}

bool i2c_link::write(picoseconds now, picoseconds period, std::uint8_t byte) {
  context_.time().reach(now);
  if (expander_ != nullptr) return expander_->write(now, period, byte);
  return payload_.is_write() && exchange(now, period, byte);
}

std::uint8_t i2c_link::read(picoseconds now, picoseconds period) {
  context_.time().reach(now);
  if (expander_ != nullptr) return expander_->read(now, period);
  std::uint8_t byte = 0xFF;
  if (payload_.is_read()) exchange(now, period, byte);
  return byte;
}

void i2c_link::stop(picoseconds now) {
  if (expander_ != nullptr) expander_->stop(now);
  std::uint8_t nothing = 0;
  if (std::exchange(open_, false)) send(now, nothing, 0, false);
}

bool i2c_link::reached_chip() const {
  return backpack_ != nullptr ? backpack_->port().has_strobed() : answered_;
}

std::string i2c_link::unanswered_text() const {
  if (answered_) return "the backpack answered, but made no pulse on E";
  if (unanswered_.empty()) return {};
  std::vector<std::string> addresses;
  for (const unsigned each : unanswered_) addresses.push_back(fmt::format("{:02X}", each));
  return fmt::format("nothing answered I2C address {}: {}", fmt::join(addresses, ", "),
                     where_devices_are());
}

std::string i2c_link::where_devices_are() const {
  if (expander_ != nullptr) return fmt::format("the backpack is at {:02X}", expander_->address());
  if (backpack_ != nullptr) return "a 74HC595 is not an I2C device";
  const bus_spec& bus = context_.lcd().bus();
  if (bus.kind != bus_kind::serial || bus.format != detail::serial_format::addressed) {
    return "--backpack ADDRESS adds a PCF8574";
  }
  const unsigned own = 0x38 + 2 * bus.id;
  return fmt::format("the chip is at {:02X} and {:02X}", own, own + 1);
}

bool i2c_link::exchange(picoseconds now, picoseconds period, std::uint8_t& byte) {
  if (!open_) return false;
  check_serial_period(context_.lcd(), now, period, payload_.is_read());
  return send(now, byte, 8, true);
}

bool i2c_link::send(picoseconds now, std::uint8_t& byte, int bits, bool keep_selected) {
  context_.time().reach(now);
  frame_.last_byte_bits = bits;
  frame_.keep_selected = keep_selected;
  payload_.set_data_ptr(&byte);
  payload_.set_data_length(1);
  payload_.set_streaming_width(1);
  payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  sc_core::sc_time delay = detail::delay_until(now);
  socket_->b_transport(payload_, delay);
  return payload_.is_response_ok();
}

}  // namespace lcdvp::platform
