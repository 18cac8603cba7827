find_package(verilator REQUIRED)

add_library(rtl_masters STATIC)
set(options SYSTEMC SOURCES lcd_master.v OPT_FAST -O0 OPT_GLOBAL -O0 VERILATOR_ARGS -Wall)
verilate(rtl_masters PREFIX Vpatient ${options})
verilate(rtl_masters PREFIX Vhasty ${options} -GE_CYCLES=10)
target_link_libraries(rtl_masters PUBLIC lcdvp::systemc)
# Warnings in generated code are not ours to fix.
get_target_property(folders rtl_masters INTERFACE_INCLUDE_DIRECTORIES)
set_target_properties(rtl_masters PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                                             INTERFACE_SYSTEM_INCLUDE_DIRECTORIES "${folders}")

add_executable(rtl_example main.cpp)
lcdvp_configure(rtl_example)
target_link_libraries(rtl_example PRIVATE rtl_masters lcdvp::models)
set_target_properties(rtl_example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_test(NAME rtl.a_patient_master_passes COMMAND rtl_example)
set_tests_properties(rtl.a_patient_master_passes
                     PROPERTIES PASS_REGULAR_EXPRESSION "Hello from RTL +passed")
add_test(NAME rtl.a_short_e_pulse_breaks_pweh COMMAND rtl_example --hasty)
set_tests_properties(
  rtl.a_short_e_pulse_breaks_pweh
  PROPERTIES PASS_REGULAR_EXPRESSION "bus-timing.*PWEH is 200 ns, but must be at least 230 ns.*failed")
