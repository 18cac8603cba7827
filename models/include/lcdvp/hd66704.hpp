// The HD66704 by itself, for those who wire their own supply and panel.
#pragma once

#include <lcdvp/controller.hpp>

namespace lcdvp {

template <unsigned BusWidth = 32>
class hd66704 : public controller, public detail::booster_ports {
 public:
  parallel_socket<BusWidth> parallel{"parallel", target()};
  serial_socket<BusWidth> serial{"serial", target()};
  addressed_socket<BusWidth> addressed{"addressed", target()};

  explicit hd66704(const sc_core::sc_module_name& module_name,
                   const chip_settings& settings = boards::hd66704_16x2())
      : controller{module_name, detail::settings_for("hd66704", settings)} {
    attach(*this);
  }
};

}  // namespace lcdvp
