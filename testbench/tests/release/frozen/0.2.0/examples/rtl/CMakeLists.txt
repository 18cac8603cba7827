# The install has the example without its CMakeLists.txt, which works only in lcdvp's own tree.
cmake_minimum_required(VERSION 3.21)
project(rtl_example CXX)
find_package(lcdvp REQUIRED COMPONENTS models)
find_package(verilator REQUIRED)

add_executable(rtl_example main.cpp)
set(options SYSTEMC SOURCES lcd_master.v OPT_FAST -O0 OPT_GLOBAL -O0 VERILATOR_ARGS -Wall)
verilate(rtl_example PREFIX Vpatient ${options})
verilate(rtl_example PREFIX Vhasty ${options} -GE_CYCLES=10)
target_link_libraries(rtl_example PRIVATE lcdvp::models)
set_target_properties(rtl_example PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
