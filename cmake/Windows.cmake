# How the program and the plugin are linked for Windows, and the tree that is unpacked into %APPDATA%\Wireshark.
#
# The program has GLib built in and the plugin uses Wireshark's, so each is built in a folder of its own, and installed
# as a component.

target_link_libraries(extcap_core PUBLIC ntdll winmm)
target_link_options(extcap PRIVATE -static)

# Without WS_BUILD_DLL, the address of a table in Wireshark's DLL is no constant. The linker patches it in instead.
target_compile_definitions(plugin_core PUBLIC WS_BUILD_DLL)
# Newer headers would call functions that the GLib of an older Wireshark lacks.
foreach(library wire plugin_core)
  target_compile_definitions(${library} PUBLIC GLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_68
                                               GLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_68)
endforeach()
# The plugin names wiretap itself, because pkg-config leaves it out.
target_link_directories(plugin PRIVATE ${WIRESHARK_LIBRARY_DIRS})
target_link_options(plugin PRIVATE -static-libgcc)

string(REGEX MATCH "^[0-9]+\\.[0-9]+" series ${WIRESHARK_VERSION})
install(TARGETS plugin DESTINATION plugins/${series}/epan COMPONENT plugin)
install(TARGETS extcap DESTINATION extcap COMPONENT extcap)
install(DIRECTORY plugin/profile/ DESTINATION profiles/mculink COMPONENT extcap)
install(DIRECTORY docs samples DESTINATION mculink COMPONENT extcap)
install(FILES README.md LICENSE DESTINATION mculink COMPONENT extcap)
