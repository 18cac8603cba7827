// Finds a display pin that firmware works through its port while another unit has it.
#pragma once

#include <lcdvp/hint.hpp>

#include "platform/hosts/firmware/code_places.hpp"
#include "platform/wiring/wiring.hpp"

namespace lcdvp::platform {

class taken_pins {
 public:
  taken_pins(const wiring& wired, const code_places& places);

  void pin_taken(picoseconds now, port_pin pin, const std::string& unit, bool has_moved);
  void port_overruled(int port, std::uint32_t taken, port_levels asked);
  /// The display has been strobed with these levels.
  void strobed(const pin_levels& master);
  /// The display's lines that are taken now.
  std::uint32_t lines() const { return lines_; }
  void add_to(std::vector<hint>& hints, bool troubled) const;

 private:
  struct display_pin {
    wire wired;
    std::string unit{};
    picoseconds taken_at{};
    code_places::call_stack taken_by{};
    std::optional<bool> asked{};  ///< Empty for an input.
    bool is_port_pin = false;     ///< Firmware has moved it by its port, or tried to.
    std::uint64_t lost_moves = 0;
    bool was_misread = false;  ///< A strobe has found another level on it than was asked for.

    bool has_suffered(bool troubled) const;
  };

  const code_places& places_;
  std::vector<display_pin> pins_;
  std::uint32_t lines_ = 0;
};

}  // namespace lcdvp::platform
