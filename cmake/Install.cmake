# What `cmake --install` and the package hold, and where it goes.

include(WiresharkFolders)
if(MCULINK_INSTALL_PERSONAL AND CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)
  set(CMAKE_INSTALL_PREFIX "$ENV{HOME}/.local" CACHE PATH "Where to install the command and the manual" FORCE)
endif()
include(GNUInstallDirs)

# Building needs no tshark, so only installing fails.
if(NOT MCULINK_PLUGIN_DIR OR NOT MCULINK_EXTCAP_DIR OR NOT MCULINK_PROFILES_DIR)
  install(CODE [[message(FATAL_ERROR "Wireshark's folders are unknown. Install tshark and run cmake again, or set "
                                     "MCULINK_PLUGIN_DIR, MCULINK_EXTCAP_DIR and MCULINK_PROFILES_DIR.")]])
  return()
endif()

install(TARGETS plugin DESTINATION ${MCULINK_PLUGIN_DIR})
install(TARGETS extcap DESTINATION ${MCULINK_EXTCAP_DIR})
install(TARGETS extcap DESTINATION ${CMAKE_INSTALL_BINDIR})
install(FILES extcap/mculink.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY samples DESTINATION ${CMAKE_INSTALL_DATADIR}/mculink)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)

file(GLOB profile_files CONFIGURE_DEPENDS plugin/profile/*)
foreach(path IN LISTS profile_files)
  get_filename_component(name ${path} NAME)
  # Wireshark saves the user's changes in the personal profile's own files.
  if(NOT (MCULINK_INSTALL_PERSONAL AND EXISTS ${MCULINK_PROFILES_DIR}/mculink/${name}))
    install(FILES ${path} DESTINATION ${MCULINK_PROFILES_DIR}/mculink)
  endif()
endforeach()
