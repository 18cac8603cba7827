#pragma once

#include "platform/machines/avr/plugin/io_space.hpp"

namespace lcdvp::platform::simavr {

class debug_port final : public debug_access {
 public:
  debug_port(core& avr, io_space& io) : avr_{avr}, io_{io} {}

  register_layout layout() const override;
  std::uint32_t read_register(std::size_t number) const override;
  void write_register(std::size_t number, std::uint32_t value) override;
  std::optional<std::uint8_t> read_byte(std::uint32_t address) override;
  bool write_byte(std::uint32_t address, std::uint8_t value) override;

  bool is_watching() const { return has_stops(); }
  bool halts() { return halts_before(avr_->pc); }

 private:
  core& avr_;
  io_space& io_;
};

}  // namespace lcdvp::platform::simavr
