# The wire format needs no Wireshark header, so that the extcap can link it too.
file(GLOB wire_sources CONFIGURE_DEPENDS wire/*.c)
add_library(wire STATIC ${wire_sources})
target_include_directories(wire PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wire PUBLIC PkgConfig::GLIB)
