# Each test installs, packs or fetches lcdvp, and uses it from a folder outside the checkout.
set(cases guide_against_an_install guide_through_fetch_content guide_through_pkg_config
          device_without_systemc core_alone_installs headers_compile_alone own_systemc
          old_style_platform_in_cxx20 guide_mistake_is_found_and_fixed)
if(TARGET lcdvp_program)
  list(APPEND cases components options_choose_the_targets platform_and_testbench_link
       versions_agree)
endif()
if(TARGET lcdvp_simavr AND TARGET lcdvp_avr_demo AND TARGET lcdvp_unicorn AND TARGET lcdvp_soc_demos)
  list(APPEND cases installed_program public_names_are_documented)
  if(EXISTS /etc/debian_version)
    list(APPEND cases debian_package)
  else()
    lcdvp_tests_left_out(package Debian)
  endif()
elseif(TARGET lcdvp_program)
  lcdvp_tests_left_out(package "both CPU simulators and their compilers")
endif()

foreach(case ${cases})
  add_test(NAME package.${case} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${case}
                                        ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(
    package.${case}
    PROPERTIES LABELS package TIMEOUT 1500 SKIP_RETURN_CODE 77 ENVIRONMENT
               "CXX=${CMAKE_CXX_COMPILER};CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}")
endforeach()
# The longest test starts first.
set_tests_properties(package.guide_through_fetch_content PROPERTIES COST 1000)

# Only tells the linter how to compile these files.
add_library(package_users OBJECT EXCLUDE_FROM_ALL old_style_platform.cpp testbench_user.cpp)
target_link_libraries(package_users PRIVATE lcdvp::testbench)
