// The HD66712 by itself, for those who wire their own supply and panel.
#pragma once

#include <lcdvp/controller.hpp>

namespace lcdvp {
namespace detail {

/// The supply pins of the chips whose bias ladder is on the board.
class ladder_controller : public controller {
 public:
  /// Bind all five, or none to have the ladder of the settings.
  optional_in<double> v1{"v1"}, v2{"v2"}, v3{"v3"}, v4{"v4"}, v5{"v5"};
  optional_out<double> v5out2{"v5out2"}, v5out3{"v5out3"};

 protected:
  ladder_controller(const sc_core::sc_module_name& module_name, const chip_settings& settings);
};

/// Throws std::invalid_argument if the settings name another chip.
chip_settings settings_for(std::string_view chip, chip_settings settings);

}  // namespace detail

template <unsigned BusWidth = 32>
class hd66712 : public detail::ladder_controller {
 public:
  parallel_socket<BusWidth> parallel{"parallel", target()};
  serial_socket<BusWidth> serial{"serial", target()};

  explicit hd66712(const sc_core::sc_module_name& module_name,
                   const chip_settings& settings = boards::hd66712_16x2())
      : ladder_controller{module_name, detail::settings_for("hd66712", settings)} {}
};

}  // namespace lcdvp
