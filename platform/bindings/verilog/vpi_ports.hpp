// Follows one module's ports from outside. Verilog that did so would take longer than most designs.
#pragma once

#include <deque>
#include <optional>

#include "platform/bindings/hdl/instance.hpp"
#include "platform/bindings/verilog/vpi_object.hpp"

namespace lcdvp::hdl {

inline constexpr const char* other_version = "lcdvp_display.v is from another version of lcdvp";

/// The simulator's time, in nanoseconds.
double vpi_now();

class vpi_ports {
 public:
  /// `module` is the scope of an lcdvp_display, and `display` its handle.
  vpi_ports(vpiHandle module, int display);
  vpi_ports(const vpi_ports&) = delete;
  vpi_ports& operator=(const vpi_ports&) = delete;

  /// Has the ports shown to the display, once this instant's events have run.
  void plan_update();
  /// Lets the display sample them now, if any has moved since.
  void catch_up();

 private:
  struct port {
    vpi_ports* owner;
    lcdvp_levels* levels;
    std::uint32_t pins;

    void take(s_vpi_vecval bits) const;
  };
  template <class Value>
  struct variable {
    vpi_object object;
    Value value{};
    bool set(Value next);
  };

  void watch(vpi_object net, lcdvp_levels& levels, std::uint32_t pins);
  void update();
  std::uint32_t weak_pins(const instance& display) const;
  void call_back(int reason, double delay, PLI_INT32 (*action)(p_cb_data));

  int display_;
  vpi_object db_, sda_;
  bool is_serial_ = false;
  std::deque<port> ports_;
  port_levels seen_;
  bool is_planned_ = false;
  variable<lcdvp_levels> level_, outputs_;
  variable<int> driven_, errors_, heard_, revision_;
};

}  // namespace lcdvp::hdl
