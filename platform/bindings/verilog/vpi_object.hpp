#pragma once

#include <vpi_user.h>

#include <string>

#include <lcdvp/lcdvp.h>

namespace lcdvp::hdl {

/// A net, variable or constant of the simulation.
class vpi_object {
 public:
  explicit vpi_object(vpiHandle handle) : handle_{handle} {}

  vpiHandle handle() const { return handle_; }
  int integer() const { return get(vpiIntVal).value.integer; }
  double real() const { return get(vpiRealVal).value.real; }

  // A text in a vector is padded at the front.
  std::string text() const {
    std::string padded = get(vpiStringVal).value.str;
    return padded.erase(0, padded.find_first_not_of(' '));
  }

  s_vpi_vecval bits() const { return *get(vpiVectorVal).value.vector; }

  /// Returns the bits of a net that nothing drives strongly.
  std::uint32_t weak_bits() const {
    const int size = vpi_get(vpiSize, handle_);
    const s_vpi_strengthval* strengths = get(vpiStrengthVal).value.strength;
    std::uint32_t weak = 0;
    for (int bit = 0; bit < size; ++bit) {
      if ((strengths[bit].s0 | strengths[bit].s1) < vpiStrongDrive) weak |= 1U << bit;
    }
    return weak;
  }

  void set(int number) const {
    s_vpi_value value{vpiIntVal, {}};
    value.value.integer = number;
    put(value);
  }
  void set(double number) const {
    s_vpi_value value{vpiRealVal, {}};
    value.value.real = number;
    put(value);
  }
  void set(std::string characters) const {
    s_vpi_value value{vpiStringVal, {}};
    value.value.str = characters.data();
    put(value);
  }
  void set(lcdvp_levels pins) const {
    s_vpi_vecval bits{static_cast<PLI_INT32>(pins.high | pins.unknown),
                      static_cast<PLI_INT32>(pins.unknown)};
    s_vpi_value value{vpiVectorVal, {}};
    value.value.vector = &bits;
    put(value);
  }

 private:
  s_vpi_value get(int format) const {
    s_vpi_value value{format, {}};
    vpi_get_value(handle_, &value);
    return value;
  }
  void put(s_vpi_value& value) const { vpi_put_value(handle_, &value, nullptr, vpiNoDelay); }

  vpiHandle handle_;
};

}  // namespace lcdvp::hdl
