# Finds the folders from which this machine's Wireshark loads plugins, extcaps and profiles.
#
# They differ by version and by distribution, so tshark is asked. Each can be named instead.

option(MCULINK_INSTALL_PERSONAL "Install into this user's Wireshark folders, which root's Wireshark ignores" OFF)
set(MCULINK_PLUGIN_DIR "" CACHE PATH "Where to install the plugin, if not where tshark says")
set(MCULINK_EXTCAP_DIR "" CACHE PATH "Where to install the extcap, if not where tshark says")
set(MCULINK_PROFILES_DIR "" CACHE PATH "Where to install the profile, if not where tshark says")

find_program(TSHARK tshark)
if(TSHARK)
  execute_process(COMMAND ${TSHARK} -G folders OUTPUT_VARIABLE tshark_folders ERROR_QUIET)
endif()

# Unless `variable` has a value already, sets it to `below` the folder that tshark lists under `label`.
function(wireshark_folder variable label below)
  if(NOT ${variable} AND "\n${tshark_folders}" MATCHES "\n${label}:[ \t]*([^\n]+)")
    set(${variable} "${CMAKE_MATCH_1}${below}" PARENT_SCOPE)
  endif()
endfunction()

if(MCULINK_INSTALL_PERSONAL)
  wireshark_folder(MCULINK_PLUGIN_DIR "Personal Plugins" /epan)
  wireshark_folder(MCULINK_EXTCAP_DIR "Personal Extcap path" "")
  wireshark_folder(MCULINK_EXTCAP_DIR "Personal configuration" /extcap)
  wireshark_folder(MCULINK_PROFILES_DIR "Personal configuration" /profiles)
else()
  wireshark_folder(MCULINK_PLUGIN_DIR "Global Plugins" /epan)
  wireshark_folder(MCULINK_EXTCAP_DIR "Global Extcap path" "")
  wireshark_folder(MCULINK_EXTCAP_DIR "Extcap path" "")
  wireshark_folder(MCULINK_PROFILES_DIR "Global configuration" /profiles)
endif()
