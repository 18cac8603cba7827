// The HD66726 by itself, for those who wire their own supply and panel.
#pragma once

#include <lcdvp/controller.hpp>

namespace lcdvp {

template <unsigned BusWidth = 32>
class hd66726 : public controller, public detail::booster_ports, public detail::key_ports {
 public:
  parallel_socket<BusWidth> parallel{"parallel", target()};
  serial_socket<BusWidth> serial{"serial", target()};
  addressed_socket<BusWidth> addressed{"addressed", target()};

  explicit hd66726(const sc_core::sc_module_name& module_name,
                   const chip_settings& settings = boards::hd66726_16x5())
      : controller{module_name, detail::settings_for("hd66726", settings)} {
    attach(static_cast<detail::booster_ports&>(*this));
    attach(static_cast<detail::key_ports&>(*this));
  }
};

}  // namespace lcdvp
