// The I2C bus from a CPU's master to the display: to its `addressed` socket, or to a backpack.
#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <set>

#include "models/device/backpack/backpack.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

class i2c_link final : public detail::i2c_target {
 public:
  /// A link must be made during elaboration. The backpack may be null, and must outlive it.
  i2c_link(host_context& context, detail::backpack* backpack);
  ~i2c_link() override;
  i2c_link(const i2c_link&) = delete;
  i2c_link& operator=(const i2c_link&) = delete;

  bool start(picoseconds now, picoseconds period, std::uint8_t address_byte) override;
  bool write(picoseconds now, picoseconds period, std::uint8_t byte) override;
  std::uint8_t read(picoseconds now, picoseconds period) override;
  void stop(picoseconds now) override;

  bool reached_chip() const;
  /// This text is for `no-activity`. It lists the addresses that got no answer, and says where a
  /// device is. It may be empty.
  std::string unanswered_text() const;
  bool has_answered() const { return answered_; }

 private:
  bool start_chip(picoseconds now, picoseconds period, std::uint8_t address_byte);
  std::string where_devices_are() const;
  bool exchange(picoseconds now, picoseconds period, std::uint8_t& byte);
  bool send(picoseconds now, std::uint8_t& byte, int bits, bool keep_selected);

  host_context& context_;
  tlm_utils::simple_initiator_socket<i2c_link> socket_{"i2c_socket"};
  detail::backpack* backpack_;
  detail::i2c_expander* expander_;  ///< Bytes go to the socket if this is null.
  timing_extension untimed_;
  frame_extension frame_;
  tlm::tlm_generic_payload payload_;
  bool open_ = false;
  bool answered_ = false;
  std::set<unsigned> unanswered_;
};

}  // namespace lcdvp::platform
