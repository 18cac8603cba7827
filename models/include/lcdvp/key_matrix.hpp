// 32 keys between four strobes and eight inputs, with no diodes.
#pragma once

#include <functional>
#include <memory>
#include <systemc>

#include <lcdvp/drive_ports.hpp>
#include <lcdvp/keys.hpp>

namespace lcdvp {

namespace detail {
class keypad;
template <class... Arguments>
class listeners;
}  // namespace detail

/// Three keys on the corners of a rectangle make the fourth look pressed.
class key_matrix : public sc_core::sc_module {
 public:
  sc_core::sc_vector<detail::optional_in<bool>> kst{"kst", key_strobes};
  sc_core::sc_vector<detail::optional_out<bool>> kin{"kin", key_inputs};

  /// A contact touches at once, and then bounces three times within `bounce`.
  explicit key_matrix(const sc_core::sc_module_name& module_name, picoseconds bounce = {});
  ~key_matrix() override;

  /// Both act at kernel time, and throw std::out_of_range for a key that does not exist.
  void press(int strobe, int input);
  void release(int strobe, int input);

  /// Returns what each strobe reaches now, ghosts included.
  key_rows connections() const;
  /// Adds a listener, which hears of the connections when a contact moves. Null removes them all.
  void on_change(std::function<void(const key_rows&)> listener);

 private:
  friend class any_display;

  key_matrix(const sc_core::sc_module_name& module_name, detail::keypad& keys);
  void end_of_elaboration() override;
  void follow_keypad();
  void wake();
  void update();

  std::unique_ptr<detail::keypad> own_keys_;
  detail::keypad& keys_;
  std::unique_ptr<detail::listeners<const key_rows&>> listeners_;
  sc_core::sc_event wake_;
  bool has_signals_ = false;
};

}  // namespace lcdvp
