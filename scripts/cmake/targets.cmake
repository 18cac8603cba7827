# What every C++ target of the project is compiled with. Private headers are named from the root.
function(lcdvp_configure target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE SC_INCLUDE_DYNAMIC_PROCESSES)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${LCDVP_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
endfunction()

# Compiles the target's sources a folder at a time, since headers take most of the time. Names in
# unnamed namespaces must therefore differ within a folder.
function(lcdvp_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    string(REGEX REPLACE ".*/([^/]+)/[^/]+$" "\\1" folder ${source})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# The library lcdvp::NAME, whose public headers are in the calling folder's include/.
function(lcdvp_library name)
  add_library(lcdvp_${name} STATIC ${ARGN})
  add_library(lcdvp::${name} ALIAS lcdvp_${name})
  target_include_directories(lcdvp_${name}
                             PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  if(NOT PROJECT_IS_TOP_LEVEL)
    # Keeps a platform's own warning flags off our headers, as an install does.
    set_target_properties(
      lcdvp_${name} PROPERTIES INTERFACE_SYSTEM_INCLUDE_DIRECTORIES
                               $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
    if(name MATCHES "tlm_sockets|models")
      lcdvp_compile_by_folder(lcdvp_${name})
    endif()
  endif()
  lcdvp_configure(lcdvp_${name})
  # Else position-independent code may inline none of its own functions.
  target_compile_options(lcdvp_${name} PRIVATE -fno-semantic-interposition)
endfunction()
