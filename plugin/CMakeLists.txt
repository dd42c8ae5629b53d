# The wire format needs no Wireshark header, so that the extcap can link it too.
file(GLOB wire_sources CONFIGURE_DEPENDS wire/*.c)
add_library(wire STATIC ${wire_sources})
target_include_directories(wire PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wire PUBLIC PkgConfig::GLIB)

file(GLOB_RECURSE plugin_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM plugin_sources ${wire_sources})
add_library(plugin MODULE ${plugin_sources})
target_link_libraries(plugin PRIVATE wire PkgConfig::WIRESHARK wiretap m)
set_target_properties(plugin PROPERTIES
  OUTPUT_NAME mculink PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
