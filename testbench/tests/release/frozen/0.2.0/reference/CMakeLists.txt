cmake_minimum_required(VERSION 3.21)
project(every_name CXX)
find_package(lcdvp REQUIRED COMPONENTS models platform testbench)
add_executable(every_name every_name.cpp)
target_link_libraries(every_name PRIVATE lcdvp::testbench lcdvp::platform lcdvp::models
                                         lcdvp::tlm_sockets)
