// 32 keys between four strobes and eight inputs, with no diodes.
#pragma once

#include <functional>
#include <map>
#include <systemc>

#include <lcdvp/drive_ports.hpp>
#include <lcdvp/keys.hpp>

namespace lcdvp {

/// Three keys on the corners of a rectangle make the fourth look pressed.
class key_matrix : public sc_core::sc_module {
 public:
  sc_core::sc_vector<detail::optional_in<bool>> kst{"kst", key_strobes};
  sc_core::sc_vector<detail::optional_out<bool>> kin{"kin", key_inputs};

  /// A contact touches at once, and then bounces three times within `bounce`.
  explicit key_matrix(const sc_core::sc_module_name& module_name, picoseconds bounce = {});

  /// These act at kernel time, and throw std::out_of_range for a key that does not exist.
  void press(int strobe, int input) { move(strobe, input, true); }
  void release(int strobe, int input) { move(strobe, input, false); }

  /// What each strobe reaches now, ghosts included.
  key_rows connections() const;
  void on_change(std::function<void(const key_rows&)> listener) { listener_ = std::move(listener); }

 private:
  struct contact {
    int strobe;
    int input;
    bool closed;
  };

  void end_of_elaboration() override;
  void move(int strobe, int input, bool closed);
  void apply(const contact& change);
  void update();

  picoseconds bounce_;
  key_rows held_{};
  key_rows closed_{};
  std::multimap<picoseconds, contact> bounces_;
  std::function<void(const key_rows&)> listener_;
  sc_core::sc_event wake_;
  bool has_signals_ = false;
};

}  // namespace lcdvp
