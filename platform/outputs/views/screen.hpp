// A window of the desktop, which shows pixels and reports the user's input.
#pragma once

#include <memory>

#include "platform/outputs/views/window_layout.hpp"

namespace lcdvp::platform {

/// The keyboard's keys that stand for the keypad's, strobe by strobe, as a US keyboard has them.
inline constexpr std::string_view usual_legends = "12345678QWERTYUIASDFGHJKZXCVBNM,";

class screen {
 public:
  class listener {
   public:
    virtual ~listener() = default;
    virtual void key_moved(key_position key, bool pressed) = 0;
    virtual void button_moved(point at, bool pressed) = 0;
    /// `steps` is above zero for a wheel that is rolled away from the user.
    virtual void wheel_turned(point at, int steps) = 0;
    virtual void typed(std::string_view text) = 0;
    virtual void request_redraw() = 0;
    virtual void close_requested() = 0;
  };

  virtual ~screen() = default;

  /// The legends are `usual_legends`, as the user's keyboard has them.
  virtual std::string legends() const = 0;
  virtual pixel_size desktop() const = 0;
  virtual void open(pixel_size size, pixel_size least) = 0;
  /// From now on, what the user types reaches the listener as text too.
  virtual void take_text() = 0;
  virtual void set_title(const std::string& title) = 0;

  /// `size` and `present` need an earlier `open`.
  virtual pixel_size size() = 0;
  virtual void present(const picture& image) = 0;

  /// Hands what has happened to the listeners, of this screen and of all others.
  virtual void poll() = 0;
};

/// Throws std::runtime_error, naming the cause, if there is no display or no SDL2.
std::unique_ptr<screen> make_screen(screen::listener& user);

}  // namespace lcdvp::platform
