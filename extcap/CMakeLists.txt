# All but main() is a library, for the unit tests and the fuzz targets.
file(GLOB_RECURSE extcap_sources CONFIGURE_DEPENDS *.c)
list(FILTER extcap_sources EXCLUDE REGEX "/main\\.c$")
add_library(extcap_core STATIC ${extcap_sources})
target_include_directories(extcap_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(extcap_core PUBLIC wire PkgConfig::SERIALPORT PkgConfig::ZIP m)

add_executable(extcap main.c)
set_target_properties(extcap PROPERTIES OUTPUT_NAME mculink RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(extcap PRIVATE extcap_core)
