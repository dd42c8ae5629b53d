file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS unit_tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source} unit/streams.c)
  target_link_libraries(${name} PRIVATE extcap_core plugin_core)
  target_link_options(${name} PRIVATE -Wl,--as-needed)
  add_test(NAME unit/${name} COMMAND ${name})
endforeach()

add_subdirectory(fuzz)

# Never sanitized, because it is also preloaded into programs that are not.
add_library(serial_shim MODULE harness/serial_shim.c)
target_compile_definitions(serial_shim PRIVATE _GNU_SOURCE)
target_compile_options(serial_shim PRIVATE -fno-sanitize=all)
target_link_options(serial_shim PRIVATE -fno-sanitize=all)
target_link_libraries(serial_shim PRIVATE ${CMAKE_DL_LIBS})

# Debian's own pytest comes first: a version manager's shim on PATH may lack the module.
find_program(PYTEST NAMES pytest-3 pytest)
file(GLOB end_to_end_tests CONFIGURE_DEPENDS */test_*.py)
foreach(source IN LISTS end_to_end_tests)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME ${name} COMMAND ${PYTEST} -q -rs ${source} --build-dir=${PROJECT_BINARY_DIR}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()
