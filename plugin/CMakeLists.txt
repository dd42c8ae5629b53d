# These need no Wireshark header, so that the extcap can link them too.
file(GLOB wire_sources CONFIGURE_DEPENDS wire/*.c support/encoding.c)
add_library(wire STATIC ${wire_sources})
target_include_directories(wire PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wire PUBLIC PkgConfig::GLIB)

# All but the entry points is a library, for the unit tests and the fuzz targets.
file(GLOB_RECURSE plugin_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM plugin_sources ${wire_sources} ${CMAKE_CURRENT_SOURCE_DIR}/packet-mculink.c)
add_library(plugin_core STATIC ${plugin_sources})
target_link_libraries(plugin_core PUBLIC wire PkgConfig::WIRESHARK PkgConfig::YAML wiretap m)
# Packaged headers keep their old dates, so only a changed flag rebuilds everything after an upgrade.
target_compile_definitions(plugin_core PUBLIC MCULINK_BUILT_AGAINST=${WIRESHARK_VERSION})

add_library(plugin MODULE packet-mculink.c)
target_link_libraries(plugin PRIVATE plugin_core)
set_target_properties(plugin PROPERTIES
  OUTPUT_NAME mculink PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A frame passes through many small functions in many files. Inlining them, and calling Wireshark without the PLT,
# save a fifth of our time.
if(NOT CMAKE_CROSSCOMPILING AND NOT MCULINK_SANITIZE AND CMAKE_BUILD_TYPE MATCHES "^Rel")
  include(CheckIPOSupported)
  check_ipo_supported(RESULT has_ipo LANGUAGES C)
  set_property(TARGET wire plugin_core plugin PROPERTY INTERPROCEDURAL_OPTIMIZATION ${has_ipo})
  set(fast_options -O3 -fno-plt)
  # GCC clears each frame's structs with `rep stos`, which is slow to start.
  if(CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    list(APPEND fast_options -mstringop-strategy=libcall)
  endif()
  set_property(TARGET wire plugin_core plugin APPEND PROPERTY COMPILE_OPTIONS ${fast_options})
  target_link_options(plugin PRIVATE ${fast_options})
endif()
