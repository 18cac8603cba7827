# An HDL cannot name its signals by the board, so DRIVE("line") has one for each pin of any chip.
set(lcdvp_line_pins VCC VLCD VLOUT V5OUT2 V5OUT3 V1 V2 V3 V4 V5 COMS COMS1 COMS2 COM0)
foreach(kind COM SEG)
  foreach(number RANGE 1 128)
    list(APPEND lcdvp_line_pins ${kind}${number})
  endforeach()
endforeach()
set(lcdvp_line_pins ${lcdvp_line_pins} PARENT_SCOPE)

# Sets `result` to a line for each of those pins. In `pattern`, NAME and SLOT stand for its own.
function(lcdvp_for_each_pin result pattern)
  set(lines "")
  set(slot 0)
  foreach(name ${lcdvp_line_pins})
    string(REPLACE NAME ${name} line "${pattern}")
    string(REPLACE SLOT ${slot} line "${line}")
    string(APPEND lines "${line}\n")
    math(EXPR slot "${slot} + 1")
  endforeach()
  string(STRIP "${lines}" lines)
  set(${result} "${lines}" PARENT_SCOPE)
endfunction()

lcdvp_for_each_pin(names [["NAME",]])
file(CONFIGURE OUTPUT line_pins.inc CONTENT "${names}\n")

find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(lcdvp_hdl_objects OBJECT ${sources} ../../outputs/output_file.cpp)
lcdvp_configure(lcdvp_hdl_objects)
target_include_directories(lcdvp_hdl_objects PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(lcdvp_hdl_objects PUBLIC lcdvp::c Boost::headers fmt::fmt Threads::Threads)

# Builds lcdvp_NAME from NAME.cpp, for one simulator.
function(lcdvp_simulator_library name type)
  add_library(lcdvp_${name} ${type} ${name}.cpp)
  lcdvp_configure_binding(lcdvp_${name})
  target_link_libraries(lcdvp_${name} PRIVATE lcdvp_hdl_objects)
  # It sets the exit status, and so must outlast the simulator's dlclose.
  target_link_options(lcdvp_${name} PRIVATE LINKER:-z,nodelete)
  set_target_properties(lcdvp_${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${lcdvp_prefix}/lib/lcdvp
                                                 INSTALL_RPATH "$ORIGIN/..")
  add_dependencies(lcdvp_program lcdvp_${name})
endfunction()
