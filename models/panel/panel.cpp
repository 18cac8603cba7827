
#include <string>
#include <utility>

#include <lcdvp/panel.hpp>
#include <lcdvp/sockets.hpp>

#include "models/panel/exposure.hpp"
#include "models/panel/integrator.hpp"

namespace lcdvp {

class panel::implementation {
 public:
  implementation(panel& ports, lcdvp::glass sheet) : ports_{ports}, sheet_{std::move(sheet)} {
    validate(sheet_, pin_set::capacity, pin_set::capacity);
  }

  const lcdvp::glass& sheet() const { return sheet_; }

  void follow_signals() {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    const auto watch = [&options](auto& port) {
      for (int i = 0; i < port.size(); ++i) options.set_sensitivity(port[i]);
    };
    watch(ports_.com);
    watch(ports_.seg);
    for (auto& rail : ports_.rails) watch(rail);
    levels_.com.resize(ports_.com.size());
    levels_.seg.resize(ports_.seg.size());
    sc_core::sc_spawn([this] { take_change(); }, "integrate", &options);
  }

  lcdvp::exposure measured() const {
    // On a copy, so that looking does not change how later sums round.
    detail::line_integrator until_now = integrator_;
    until_now.hold(levels_, to_picoseconds(sc_core::sc_time_stamp()));
    return until_now.measured();
  }

 private:
  void take_change() {
    integrator_.hold(levels_, to_picoseconds(sc_core::sc_time_stamp()));
    for (int i = 0; i < ports_.com.size(); ++i) levels_.com[i] = ports_.com[i]->read();
    for (int i = 0; i < ports_.seg.size(); ++i) levels_.seg[i] = ports_.seg[i]->read();
    for (int i = 0; i < rail_count; ++i) {
      if (ports_.rails[i].size() != 0) levels_.rails[i] = {ports_.rails[i]->read()};
    }
  }

  panel& ports_;
  lcdvp::glass sheet_;
  detail::wire_levels levels_;
  detail::line_integrator integrator_;
};

panel::panel(const sc_core::sc_module_name& module_name, lcdvp::glass sheet)
    : sc_module{module_name}, self_{std::make_unique<implementation>(*this, std::move(sheet))} {}

panel::~panel() = default;

const glass& panel::glass() const { return self_->sheet(); }

exposure panel::exposure() {
  return frame.size() != 0 ? detail::expose(frame->pattern()) : self_->measured();
}

picture panel::picture(int scale) { return draw(glass(), exposure(), scale); }

void panel::end_of_elaboration() {
  const bool has_frame = frame.size() != 0;
  const bool has_com = com.size() != 0;
  const bool has_seg = seg.size() != 0;
  if (has_frame && !has_com && !has_seg) return;
  if (!has_frame && has_com && has_seg) return self_->follow_signals();

  const char* const cause = has_frame ? "frame is bound as well as com or seg"
                            : has_com ? "com is bound, but seg is not"
                            : has_seg ? "seg is bound, but com is not"
                                      : "nothing drives it";
  const std::string message =
      std::string{name()} + ": " + cause + "; bind either frame, or com, seg and rails";
  SC_REPORT_ERROR("/lcdvp/panel-binding", message.c_str());
}

}  // namespace lcdvp
