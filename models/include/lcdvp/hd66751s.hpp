// The HD66751S by itself, for those who wire their own supply and panel.
#pragma once

#include <lcdvp/controller.hpp>

namespace lcdvp {

template <unsigned BusWidth = 32>
class hd66751s : public controller, public detail::booster_ports {
 public:
  parallel_socket<BusWidth> parallel{"parallel", target()};

  explicit hd66751s(const sc_core::sc_module_name& module_name,
                    const chip_settings& settings = boards::hd66751_128x128())
      : controller{module_name, detail::settings_for("hd66751s", settings)} {
    attach(*this);
  }
};

}  // namespace lcdvp
