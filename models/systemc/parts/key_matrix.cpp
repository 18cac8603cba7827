#include <lcdvp/key_matrix.hpp>

#include "models/device/keypad.hpp"
#include "models/systemc/methods.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp {

key_matrix::key_matrix(const sc_core::sc_module_name& module_name, picoseconds bounce)
    : sc_module{module_name},
      own_keys_{std::make_unique<detail::keypad>(bounce)},
      keys_{*own_keys_} {
  follow_keypad();
}

key_matrix::key_matrix(const sc_core::sc_module_name& module_name, detail::keypad& keys)
    : sc_module{module_name}, keys_{keys} {
  follow_keypad();
}

key_matrix::~key_matrix() = default;

void key_matrix::on_change(std::function<void(const key_rows&)> listener) {
  listeners_->add(std::move(listener));
}

void key_matrix::follow_keypad() {
  listeners_ = std::make_unique<detail::listeners<const key_rows&>>();
  keys_.on_change.add([this](picoseconds /*time*/, const key_rows& rows) {
    wake();
    (*listeners_)(rows);
  });
}

void key_matrix::end_of_elaboration() {
  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.set_sensitivity(&wake_);
  for (auto& strobe : kst) {
    if (strobe.size() != 0) options.set_sensitivity(strobe[0]);
  }
  for (auto& input : kin) has_signals_ = has_signals_ || input.size() != 0;
  sc_core::sc_spawn([this] { update(); }, "update", &options);
}

void key_matrix::press(int strobe, int input) {
  keys_.set_key(detail::kernel_time(), strobe, input, true);
}

void key_matrix::release(int strobe, int input) {
  keys_.set_key(detail::kernel_time(), strobe, input, false);
}

key_rows key_matrix::connections() const { return keys_.connections(); }

void key_matrix::wake() {
  if (has_signals_ || keys_.next_bounce() != never) wake_.notify(sc_core::SC_ZERO_TIME);
}

void key_matrix::update() {
  const picoseconds now = detail::kernel_time();
  keys_.catch_up(now);
  wake_.cancel();  // The present run has seen all that the bounces did.
  if (keys_.next_bounce() != never) wake_.notify(to_sc_time(keys_.next_bounce() - now));

  const key_rows reached = connections();
  unsigned low = 0;
  for (int strobe = 0; strobe < key_strobes; ++strobe) {
    if (kst[strobe].size() != 0 && !kst[strobe]->read()) low |= reached[strobe];
  }
  for (int input = 0; input < key_inputs; ++input) {
    detail::write_all(kin[input], (low >> input & 1) == 0);
  }
}

}  // namespace lcdvp
