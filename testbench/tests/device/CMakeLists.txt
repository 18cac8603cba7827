# These link lcdvp::core alone. The tests of damaged states run under the sanitizers.
add_executable(test_device device_test.cpp fault_test.cpp hints_test.cpp instruction_test.cpp
               link_test.cpp module_test.cpp outputs_test.cpp resume_test.cpp two_chips_test.cpp
               contrast_hint_test.cpp coverage_test.cpp supply_test.cpp text_hints_test.cpp)
target_link_libraries(test_device PRIVATE lcdvp::core)
add_executable(test_state state_test.cpp ../../fuzz/state_target.cpp)
target_link_libraries(test_state PRIVATE sanitized_core)
target_compile_definitions(test_state
                           PRIVATE LCDVP_STATES="${PROJECT_SOURCE_DIR}/testbench/fuzz/inputs/state")

foreach(name device state)
  lcdvp_configure(test_${name})
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE GTest::gmock GTest::gtest_main)
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                ${PROJECT_BINARY_DIR}/testbench)
  add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES LABELS device TIMEOUT 600)
endforeach()
