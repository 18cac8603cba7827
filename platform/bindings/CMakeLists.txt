# Gives a shared library the project's flags, and has it export only the C functions.
function(lcdvp_configure_binding target)
  lcdvp_configure(${target})
  set(exports ${PROJECT_SOURCE_DIR}/platform/bindings/exports.map)
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports} LINKER:--gc-sections)
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${exports})
endfunction()

file(GLOB sources CONFIGURE_DEPENDS c/*.cpp)
add_library(lcdvp_c SHARED ${sources} $<TARGET_OBJECTS:lcdvp_platform_objects>)
add_library(lcdvp::c ALIAS lcdvp_c)
lcdvp_configure_binding(lcdvp_c)
lcdvp_compile_by_folder(lcdvp_c)
lcdvp_public_headers(lcdvp_c ${PROJECT_SOURCE_DIR}/platform/include)
target_link_libraries(lcdvp_c PRIVATE lcdvp::core ${format_libraries})
# The link fails if anything in it needs SystemC.
target_link_options(lcdvp_c PRIVATE LINKER:--no-undefined)
set_target_properties(lcdvp_c PROPERTIES SOVERSION 0 EXPORT_NAME c INTERFACE_COMPILE_FEATURES ""
                                         LIBRARY_OUTPUT_DIRECTORY ${lcdvp_prefix}/lib)
add_dependencies(lcdvp_program lcdvp_c)

add_subdirectory(python)
add_subdirectory(hdl)
add_subdirectory(verilog)
add_subdirectory(vhdl)
