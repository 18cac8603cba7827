# The C interface is tested from C++, and all that is built on it from pytest.
add_executable(test_c c_test.cpp)
lcdvp_configure(test_c)
target_compile_options(test_c PRIVATE -O0)
target_link_libraries(test_c PRIVATE lcdvp::c lcdvp::core GTest::gmock GTest::gtest_main)
set_target_properties(test_c PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/testbench)
add_test(NAME bindings.c COMMAND test_c --gtest_brief=1)
set_tests_properties(bindings.c PROPERTIES LABELS bindings)

add_executable(cpp_player cpp_player.cpp)
lcdvp_configure(cpp_player)
target_compile_options(cpp_player PRIVATE -O0)
target_link_libraries(cpp_player PRIVATE lcdvp::platform nlohmann_json::nlohmann_json)

add_executable(step_player step_player.cpp)
lcdvp_configure(step_player)
target_compile_options(step_player PRIVATE -O0)
target_link_libraries(step_player PRIVATE lcdvp::platform)

# All that is under the C interface, built again with ThreadSanitizer.
add_library(thread_sanitizer INTERFACE)
target_compile_options(thread_sanitizer INTERFACE -fsanitize=thread -O0 -g1)
target_link_options(thread_sanitizer INTERFACE -fsanitize=thread)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS i18n uc)
find_package(pugixml REQUIRED)
find_package(tomlplusplus REQUIRED)
get_target_property(libraries lcdvp_c LINK_LIBRARIES)
list(REMOVE_ITEM libraries lcdvp::core)
lcdvp_sanitized(c WITH thread_sanitizer ${libraries}
                FROM lcdvp_bus_objects lcdvp_core_objects lcdvp_platform_objects lcdvp_c)
add_executable(test_threads threads.c)
target_link_libraries(test_threads PRIVATE sanitized_c)
set_target_properties(cpp_player step_player test_threads
                      PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/testbench)
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/threads.toml "base = \"hd44780-20x4\"\nvcc = \"5 V\"\n")
# The sanitizer cannot start where the kernel spreads addresses widely, so they are not randomised,
# unless a container forbids that.
execute_process(COMMAND setarch -R true RESULT_VARIABLE refused OUTPUT_QUIET ERROR_QUIET)
if(NOT refused)
  set(fixed_addresses setarch -R)
endif()
add_test(NAME bindings.threads COMMAND ${fixed_addresses} $<TARGET_FILE:test_threads> threads.toml)
set_tests_properties(bindings.threads PROPERTIES LABELS bindings)

# Runs the tests of test_FILE.py that pytest's -k chooses, if the other arguments are installed.
function(lcdvp_pytest name file chosen)
  add_test(NAME bindings.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${PROJECT_BINARY_DIR}
                                         ${LCDVP_PYTHON} test_${file}.py "${chosen}" ${ARGN})
  set_tests_properties(
    bindings.${name} PROPERTIES LABELS bindings TIMEOUT 600 SKIP_RETURN_CODE 77 ENVIRONMENT
                                "CC=${CMAKE_C_COMPILER};OBJCACHE=${CMAKE_CXX_COMPILER_LAUNCHER}")
endfunction()

lcdvp_pytest(python python test)
lcdvp_pytest(python_scoreboard python_scoreboard test)
lcdvp_pytest(agreement agreement test)
lcdvp_pytest(icarus verilog icarus iverilog)
lcdvp_pytest(verilator verilog verilator verilator make)
lcdvp_pytest(ghdl vhdl test ghdl)
set(icarus_needs iverilog)
set(verilator_needs verilator make)
set(ghdl_needs ghdl)
foreach(simulator icarus verilator ghdl)
  lcdvp_pytest(steps_${simulator} simulators ${simulator} ${${simulator}_needs})
  lcdvp_pytest(scoreboard_${simulator} scoreboard ${simulator} ${${simulator}_needs})
  if(LCDVP_INSTALL AND PROJECT_IS_TOP_LEVEL)
    lcdvp_pytest(installed_masters_${simulator} rtl_examples ${simulator} ${${simulator}_needs})
  endif()
endforeach()
lcdvp_pytest(cocotb attach icarus iverilog cocotb)
lcdvp_pytest(cocotb_ghdl attach ghdl ghdl cocotb)
if(LCDVP_INSTALL AND PROJECT_IS_TOP_LEVEL)
  lcdvp_pytest(installed_c_and_python examples "c_example or python_example")
  lcdvp_pytest(installed_icarus examples icarus iverilog)
  lcdvp_pytest(installed_verilator examples verilator verilator make)
  lcdvp_pytest(installed_ghdl examples ghdl ghdl)
  lcdvp_pytest(installed_cocotb examples cocotb iverilog cocotb)
  lcdvp_pytest(wheel examples wheel python3-build)
endif()

# This target only tells the linter how to compile these files.
add_library(c_users OBJECT EXCLUDE_FROM_ALL player.c ../../examples/c/hello.c)
target_link_libraries(c_users PRIVATE lcdvp::c)
