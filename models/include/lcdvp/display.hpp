// A whole display module: a chip, its supply and its panel, wired as a board says.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lcdvp/controller.hpp>
#include <lcdvp/key_matrix.hpp>
#include <lcdvp/picture.hpp>

namespace lcdvp {

class fan_out;

/// How the panel is driven. It pulls a `frame` when a picture is wanted, gets each `line` on one
/// signal for all COM pins and one for all SEG pins, or has a signal for each `pin`.
enum class drive { frame, line, pin };

/// A display of any bus width, with every chip's ports. Bind only those that its chip has.
class any_display : public controller,
                    public detail::external_ladder_ports,
                    public detail::booster_ports,
                    public detail::extension_ports,
                    public detail::key_ports {
 public:
  ~any_display() override;

  /// The board follows changes of the bus, the contrast and the temperature.
  const lcdvp::board& board() const;
  lcdvp::exposure exposure() const;
  lcdvp::picture picture(int scale = 8) const;
  /// Returns UTF-8, one string for each row of characters. User-defined character n is U+E000 + n.
  std::vector<std::string> text() const;
  lcdvp::snapshot snapshot() const;
  /// Notified within a frame of each change to what the glass shows, blinking included. It costs
  /// nothing until it is first asked for.
  const sc_core::sc_event& changed_event() const;

  /// Returns the board's keys, which reach the chip unless `kin` is bound to others. Throws
  /// std::logic_error if the board has none.
  key_matrix& keys();
  /// Returns the wires to the glass (<lcdvp/fan_out.hpp>). Throws std::logic_error below `pin`
  /// level, unless the board has faults.
  fan_out& wires();
  /// Warms or cools the glass. Throws std::invalid_argument outside -50 to 120.
  void set_temperature(double celsius);
  /// Turns the contrast potentiometer. Throws std::logic_error if the board has none.
  void set_contrast(ohms resistance);
  /// The backlight is on until this turns it off.
  void set_backlight(bool on);
  void inject_fault(std::string_view fault);
  void clear_faults();

  void load(const std::vector<std::uint8_t>& bytes) override;

 protected:
  any_display(const sc_core::sc_module_name& module_name, const lcdvp::board& module, drive level);

 private:
  class parts;
  std::unique_ptr<parts> parts_;
};

template <unsigned BusWidth = 32>
class display : public any_display {
 public:
  parallel_socket<BusWidth> parallel{"parallel", target()};
  serial_socket<BusWidth> serial{"serial", target()};
  addressed_socket<BusWidth> addressed{"addressed", target()};

  /// Throws std::invalid_argument if the board is not valid.
  display(const sc_core::sc_module_name& module_name, const lcdvp::board& module,
          drive level = drive::frame)
      : any_display{module_name, module, level} {}
};

}  // namespace lcdvp
