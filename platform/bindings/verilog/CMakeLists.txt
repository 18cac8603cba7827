configure_file(lcdvp_display.v ${lcdvp_prefix}/share/lcdvp/verilog/lcdvp_display.v COPYONLY)

find_package(Threads REQUIRED)
add_library(lcdvp_verilog_objects OBJECT files.cpp instance.cpp signal_watch.cpp simulation.cpp
                                         ../../outputs/output_file.cpp)
lcdvp_configure(lcdvp_verilog_objects)
target_link_libraries(lcdvp_verilog_objects PUBLIC lcdvp::c Boost::headers fmt::fmt
                                                   Threads::Threads)

# Builds lcdvp_NAME from NAME.cpp, for one simulator.
function(lcdvp_simulator_library name type)
  add_library(lcdvp_${name} ${type} ${name}.cpp)
  lcdvp_configure_binding(lcdvp_${name})
  target_link_libraries(lcdvp_${name} PRIVATE lcdvp_verilog_objects)
  set_target_properties(lcdvp_${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${lcdvp_prefix}/lib/lcdvp
                                                 INSTALL_RPATH "$ORIGIN/..")
  add_dependencies(lcdvp_program lcdvp_${name})
endfunction()

lcdvp_simulator_library(dpi SHARED)

find_path(LCDVP_VPI_INCLUDE_DIR vpi_user.h PATH_SUFFIXES iverilog)
mark_as_advanced(LCDVP_VPI_INCLUDE_DIR)
if(LCDVP_VPI_INCLUDE_DIR)
  lcdvp_simulator_library(vpi MODULE)
  target_include_directories(lcdvp_vpi SYSTEM PRIVATE ${LCDVP_VPI_INCLUDE_DIR})
  set_target_properties(lcdvp_vpi PROPERTIES PREFIX "" OUTPUT_NAME lcdvp SUFFIX .vpi)
else()
  message(STATUS "Icarus Verilog (iverilog) not found: lcdvp_display will run only on Verilator")
endif()
