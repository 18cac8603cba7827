# Each instruction-set simulator is an optional module, which the program finds from its own place.
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)

# The module lcdvp_NAME, from the folder and the pkg-config package of that name.
function(lcdvp_plugin name firmware)
  pkg_check_modules(${name} QUIET IMPORTED_TARGET ${name})
  if(NOT ${name}_FOUND)
    message(STATUS "${name} (lib${name}-dev) not found: lcdvp will not run ${firmware} firmware")
    return()
  endif()
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(lcdvp_${name} MODULE ${sources})
  lcdvp_configure(lcdvp_${name})
  target_link_libraries(lcdvp_${name} PRIVATE PkgConfig::${name} Boost::headers fmt::fmt)
  set_target_properties(
    lcdvp_${name}
    PROPERTIES PREFIX "" OUTPUT_NAME ${name} CXX_VISIBILITY_PRESET hidden
               LIBRARY_OUTPUT_DIRECTORY ${lcdvp_prefix}/lib/lcdvp)
  add_dependencies(lcdvp_program lcdvp_${name})
endfunction()

lcdvp_plugin(simavr AVR)
lcdvp_plugin(unicorn "RV32 or Cortex-M")
