#include "tlm_sockets/pins/pin_names.hpp"

#include "testbench/tests/pins/recording_chip.hpp"

namespace lcdvp::test {
namespace {

std::string names_on(const bus_spec& spec) {
  std::vector<std::string> all;
  for (const auto& each : detail::pins_of(spec)) all.push_back(each.name);
  return detail::listed(all);
}

TEST(pin_names, list_the_pins_of_each_bus) {
  bus_spec spec = bus_at_5v(bus_kind::m68_4);
  spec.first_data_pin = 4;
  EXPECT_EQ(names_on(spec), "CS, RS, RW, E, DB4, DB5, DB6, DB7");
  spec.chips = 2;
  EXPECT_EQ(names_on(spec), "CS, RS, RW, E, E2, DB4, DB5, DB6, DB7");
  spec.kind = bus_kind::i80_4;
  EXPECT_EQ(names_on(spec), "CS, RS, WR, RD, DB4, DB5, DB6, DB7");
  spec.kind = bus_kind::serial;
  EXPECT_EQ(names_on(spec), "CS, SCL, SDA");
  spec.format = detail::serial_format::synchronised;
  EXPECT_EQ(names_on(spec), "CS, SCL, SDA, SOD");
}

TEST(pin_names, each_lead_to_one_pin) {
  for (const detail::control_pin& row : detail::control_pin_table) {
    EXPECT_EQ(&detail::control_pin_of(row.bit), &row);
    EXPECT_EQ(detail::control_pin_named(row.option), &row);
    for (const std::string_view alias : row.aliases) {
      EXPECT_EQ(detail::control_pin_named(alias), alias.empty() ? nullptr : &row);
    }
  }
  EXPECT_EQ(detail::control_pin_named("en2")->bit, 1U << 25);
  EXPECT_EQ(detail::control_pin_named("d4"), nullptr);
}

}  // namespace
}  // namespace lcdvp::test
