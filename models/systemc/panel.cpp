#include <lcdvp/panel.hpp>

#include "models/panel/exposure.hpp"
#include "models/panel/integrator.hpp"
#include "models/panel/wire_faults.hpp"
#include "models/systemc/drive_reader.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp {
namespace detail {

/// Reads many signals with no virtual call, where they are plain `sc_signal`s.
class pin_reader {
 public:
  void connect(detail::multiple_in<double>& port) {
    for (int i = 0; i < port.size(); ++i) {
      const auto& signal = *port[i];
      const bool plain = typeid(signal) == typeid(sc_core::sc_signal<double>);
      pins_.push_back({plain ? &port[i]->read() : nullptr, port[i]});
    }
  }

  void read(std::vector<float>& levels) const {
    levels.resize(pins_.size());
    for (std::size_t i = 0; i < pins_.size(); ++i) {
      const auto& [value, signal] = pins_[i];
      levels[i] = static_cast<float>(value != nullptr ? *value : signal->read());
    }
  }

 private:
  std::vector<std::pair<const double*, const sc_core::sc_signal_in_if<double>*>> pins_;
};

}  // namespace detail

class panel::implementation {
 public:
  implementation(panel& ports, lcdvp::glass sheet)
      : ports_{ports}, sheet_{std::move(sheet)}, integrator_{sheet_} {
    validate(sheet_, pin_set::capacity, pin_set::capacity);
  }

  const lcdvp::glass& sheet() const { return sheet_; }

  void set_temperature(double celsius) {
    lcdvp::glass changed = sheet_;
    changed.temperature = celsius;
    validate(changed, pin_set::capacity, pin_set::capacity);
    sheet_ = std::move(changed);
    integrator_.set_material(sheet_);
  }

  void follow_signals() {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    by_pins_ = ports_.com_pins.size() != 0;
    if (by_pins_) {
      detail::require_pins(ports_.com_pins.size(), ports_.seg_pins.size());
      detail::watch(options, ports_.com_pins);
      detail::watch(options, ports_.seg_pins);
      detail::watch(options, ports_.first_line);
      coms_.connect(ports_.com_pins);
      segs_.connect(ports_.seg_pins);
    } else {
      detail::watch(options, static_cast<detail::line_inputs&>(ports_));
    }
    sc_core::sc_spawn([this] { take_change(); }, "integrate", &options);
  }

  lcdvp::exposure measured() const {
    // Works on a copy, so that looking does not change how later sums round.
    detail::line_integrator until_now = integrator_;
    catch_up(until_now);
    return until_now.measured();
  }

  const detail::wire_faults* faults = nullptr;  ///< Applied at `line` level.

 private:
  void catch_up(detail::line_integrator& integrator) const {
    const picoseconds now = detail::kernel_time();
    if (by_pins_) return integrator.hold(pins_, now);
    if (faults == nullptr || faults->empty()) return integrator.hold(levels_, now);
    faults->pass(levels_, faulty_pins_);
    integrator.hold(faulty_pins_, now);
  }

  void take_change() {
    catch_up(integrator_);
    if (!by_pins_) return detail::read_drive(ports_, levels_);
    coms_.read(pins_.com);
    segs_.read(pins_.seg);
    pins_.first_line = ports_.first_line.size() != 0 && ports_.first_line->read();
  }

  panel& ports_;
  lcdvp::glass sheet_;
  bool by_pins_ = false;
  detail::wire_levels levels_;
  detail::pin_reader coms_, segs_;
  detail::pin_volts pins_;
  mutable detail::pin_volts faulty_pins_;
  detail::line_integrator integrator_;
};

panel::panel(const sc_core::sc_module_name& module_name, lcdvp::glass sheet)
    : sc_module{module_name}, self_{std::make_unique<implementation>(*this, std::move(sheet))} {}

panel::~panel() = default;

const glass& panel::glass() const { return self_->sheet(); }

void panel::set_temperature(double celsius) { self_->set_temperature(celsius); }

exposure panel::exposure() {
  return frame.size() != 0 ? detail::expose(frame->pattern()) : self_->measured();
}

picture panel::picture(int scale) { return draw(glass(), exposure(), scale); }

void panel::share_faults(const detail::wire_faults& faults) { self_->faults = &faults; }

void panel::end_of_elaboration() {
  const bool has_frame = frame.size() != 0;
  const bool has_lines = com.size() + seg.size() != 0;
  const bool has_pins = com_pins.size() + seg_pins.size() != 0;
  const bool has_com = com.size() + com_pins.size() != 0;
  const bool has_seg = seg.size() + seg_pins.size() != 0;
  if (has_frame && !has_com && !has_seg) return;
  if (!has_frame && has_lines != has_pins && has_com && has_seg) return self_->follow_signals();
  const char* const cause = has_frame               ? "frame is bound as well as com or seg"
                            : has_lines && has_pins ? "two levels of drive are bound"
                            : has_com               ? "com is bound, but seg is not"
                            : has_seg               ? "seg is bound, but com is not"
                                                    : "nothing drives it";
  const std::string message =
      std::string{name()} + ": " + cause +
      "; bind either frame, or com, seg and rails, or com_pins and seg_pins";
  SC_REPORT_ERROR("/lcdvp/panel-binding", message.c_str());
}

}  // namespace lcdvp
