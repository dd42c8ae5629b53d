cmake_minimum_required(VERSION 3.20)
project(mculink VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Wireshark dissector and capture tool for the UART between an MCU and its IoT module")

option(MCULINK_WERROR "Treat compiler warnings as errors" OFF)
set(MCULINK_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
option(MCULINK_FUZZ "Build the libFuzzer targets, with Clang" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(MCULINK_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla)
if(MCULINK_WERROR)
  add_compile_options(-Werror)
endif()
if(MCULINK_SANITIZE)
  add_compile_options(-fsanitize=${MCULINK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${MCULINK_SANITIZE})
endif()
if(MCULINK_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.68)
pkg_check_modules(SERIALPORT REQUIRED IMPORTED_TARGET libserialport)
unset(WIRESHARK_FOUND CACHE) # it may have been upgraded since the last run
pkg_check_modules(WIRESHARK REQUIRED IMPORTED_TARGET wireshark>=4.0)

add_subdirectory(plugin)
add_subdirectory(extcap)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Install)
if(NOT MCULINK_INSTALL_PERSONAL)
  include(Package)
endif()
