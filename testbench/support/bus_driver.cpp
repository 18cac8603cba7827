#include <gtest/gtest.h>

#include <lcdvp/bus_driver.hpp>

#include "tlm_sockets/systemc/kernel_time.hpp"
#include "tlm_sockets/word_master.hpp"

namespace lcdvp {

void testing::simulate(const std::function<void()>& body) {
  bool finished = false;
  sc_core::sc_spawn_options roomy;
  roomy.set_stack_size(1 << 20);
  const auto run = [&] {
    body();
    finished = true;
    sc_core::sc_pause();
  };
  sc_core::sc_spawn(run, sc_core::sc_gen_unique_name("body"), &roomy);
  sc_core::sc_start();
  EXPECT_TRUE(finished) << "the simulation ended while the test was still waiting";
}

namespace detail {

struct driver_base::implementation {
  implementation(controller& driven, bus_target& bus) : chip{driven}, master{driven.bus(), bus} {
    master.set_pacing([this] { return paced ? chip.ready_at() : never; });
    master.set_access_hook([](picoseconds time) { sc_core::wait(delay_until(time)); });
  }

  word_master& caught_up() {
    master.wait_until(kernel_time());
    return master;
  }

  controller& chip;
  word_master master;
  bool paced = true;
};

driver_base::driver_base(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}
driver_base::~driver_base() = default;

void driver_base::connect(controller& chip, bus_target& bus) {
  self_ = std::make_unique<implementation>(chip, bus);
}

void driver_base::cmd(const words& values) { self_->caught_up().write(false, values); }
void driver_base::data(const words& values) { self_->caught_up().write(true, values); }

void driver_base::reg(std::uint16_t index, const words& values) {
  cmd({index});
  data(values);
}

void driver_base::print(std::string_view text) { data(self_->chip.encode(text)); }
std::uint16_t driver_base::status() { return self_->caught_up().read(false, 1).front(); }
testing::words driver_base::read(std::size_t count) { return self_->caught_up().read(true, count); }
void driver_base::pace(bool on) { self_->paced = on; }

}  // namespace detail
}  // namespace lcdvp
