# The Debian package, which serves only the Wireshark release series that it was built against.

string(REGEX MATCH "^([0-9]+)\\.([0-9]+)" series ${WIRESHARK_VERSION})
math(EXPR next_minor "${CMAKE_MATCH_2} + 1")
set(next_series ${CMAKE_MATCH_1}.${next_minor})

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The mculink developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Wireshark plugin for the UART between an MCU and its IoT module")
set(CPACK_PACKAGE_DESCRIPTION
    "Captures the link with one or two serial adapters, or imports it from a log,\n"
    "and decodes the Tuya, Gizwits, Quectel and Fairland serial protocols.")
string(REPLACE ";" "" CPACK_PACKAGE_DESCRIPTION "${CPACK_PACKAGE_DESCRIPTION}")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RELEASE wireshark${series})
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "wireshark-common (>= ${series}), wireshark-common (<< ${next_series}~), tshark | wireshark")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "wireshark, tshark")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
