# Builds a small Windows tshark to test the plugin in, from Debian's source of Wireshark 4.0.
#
# It runs on a GLib and a C runtime that Microsoft's compiler built, as the official one does. A GLib from MinGW
# would hide any type on which the two compilers disagree.
#
# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

readonly TSHARK_SERIES=4.0
readonly TSHARK=$BUILD/tshark MSVC_LIBRARIES=$BUILD/msvc

fetch_msvc_libraries() {
    rm -rf "$MSVC_LIBRARIES"
    CONDA_OVERRIDE_WIN=10 micromamba create --yes --quiet --prefix "$MSVC_LIBRARIES" --platform win-64 \
        --override-channels --channel conda-forge libglib ucrt
}

build_c_ares() {
    enter_source "${RELEASES[$TSHARK_SERIES]}" c-ares
    sed -i 's/__int64/long long/' include/ares_build.h
    "$SYSROOT/bin/gcc" -c -w -DCARES_STATICLIB -D_WIN32_WINNT=0x0601 -Iinclude src/lib/*.c
    "$TARGET-ar" rcs libcares.a ./*.o
}

# Three thousand dissectors would take an hour, so all but a few are left out.
trim_wireshark() {
    local dissectors header taps="credentials|endpoints|expert|exportobject|funnel|iousers|rtd|simple_stat|-srt|stats_tree"

    dissectors=$(echo file-file.c packet-{frame,data,exported_pdu,json,text-media,user_encap,stand-ins}.c)
    cp "$PROJECT/tools/cross/packet-stand-ins.c" epan/dissectors
    cat >epan/dissectors/CMakeLists.txt <<END
set(kept $dissectors)
list(TRANSFORM kept PREPEND \${CMAKE_CURRENT_SOURCE_DIR}/)
add_custom_command(OUTPUT dissectors.c DEPENDS \${kept}
  COMMAND \${PYTHON_EXECUTABLE} \${CMAKE_SOURCE_DIR}/tools/make-regs.py dissectors dissectors.c \${kept})
add_library(dissectors OBJECT \${kept} dissectors.c)
target_compile_definitions(dissectors PRIVATE WS_BUILD_DLL)
target_include_directories(dissectors PRIVATE . .. \${GLIB2_INCLUDE_DIRS} \${GCRYPT_INCLUDE_DIRS})
END
    sed -i -E '/dissectors-corba|dissector-registration/d' epan/CMakeLists.txt
    sed -i -E "/ui.cli.tap-/{/$taps/!d}" CMakeLists.txt
    # A tree that only a missing dissector would have created is walked at the end of each file.
    sed -i 's/if *(!tree->root)/if (!tree || !tree->root)/' wsutil/wmem/wmem_tree.c

    # The parser generator must run on this machine.
    gcc -w -o host-lemon tools/lemon/lemon.c
    echo 'add_custom_target(lemon)' >tools/lemon/CMakeLists.txt
    sed -i "s|\$<TARGET_FILE:lemon>|$PWD/host-lemon|" cmake/modules/UseLemon.cmake
    for header in Windows.h Ws2tcpip.h VersionHelpers.h; do
        echo "#include <${header,,}>" >"include/$header"
    done
}

configure_tshark() {
    local library headers=$SYSROOT/include/glib-2.0 options

    unpack_packages "${RELEASES[$TSHARK_SERIES]}" "$BUILD/pcap" libpcap0.8-dev
    enter_source "${RELEASES[$TSHARK_SERIES]}" wireshark
    trim_wireshark
    for library in g{lib,module,thread}-2.0 pcre2-8; do
        cp "$MSVC_LIBRARIES/Library/lib/$library.lib" "lib$library.dll.a"
    done
    mapfile -t options < <(sed -nE 's/^\s*option\(((BUILD|ENABLE)_\w+).*/-D\1=OFF/p' CMakeOptions.txt)
    # Without MSYSTEM, Wireshark's build downloads libraries of its own.
    MSYSTEM=MINGW64 cross_cmake -B built "${options[@]}" -D{BUILD_tshark,BUILD_dumpcap,ENABLE_PCAP,ENABLE_PLUGINS}=ON \
        -DCMAKE_BUILD_TYPE=None -DHAVE_C99_VSNPRINTF=1 -DPYTHON_EXECUTABLE=/usr/bin/python3 \
        -DCMAKE_C_FLAGS="-O0 -w -DCARES_STATICLIB -I$GLIB_DLL/include -I$headers" \
        -DCMAKE_C_STANDARD_LIBRARIES="-liphlpapi -lws2_32 -lole32 -luuid -lpsapi" \
        -D{GLIB2_MAIN,GMODULE2,GTHREAD2}_INCLUDE_DIR="$headers" -DGLIB2_INTERNAL_INCLUDE_DIR="$GLIB_DLL/include" \
        -DGLIB2_LIBRARY_{DEBUG,RELEASE}="$PWD/libglib-2.0.dll.a" -DGMODULE2_LIBRARY="$PWD/libgmodule-2.0.dll.a" \
        -DGTHREAD2_LIBRARY="$PWD/libgthread-2.0.dll.a" -DPCAP_INCLUDE_DIR="$BUILD/pcap/usr/include" \
        -DPCRE2_LIBRARY="$PWD/libpcre2-8.dll.a" \
        -DCARES_INCLUDE_DIR="$SOURCES/c-ares/include" -DCARES_LIBRARY="$SOURCES/c-ares/libcares.a"
}

build_tshark() {
    local built=$SOURCES/wireshark/built

    MSYSTEM=MINGW64 cmake --build "$built" --parallel "$JOBS" --target tshark dumpcap
    # Without a global extcap folder, tshark does not look into the personal one.
    mkdir -p "$TSHARK/extcap"
    cp "$built"/run/*.{exe,dll} "$MINGW"/bin/lib{gcrypt-20,gpg-error-0}.dll "$MINGW/lib/libwinpthread-1.dll" \
        "$MSVC_LIBRARIES"/Library/bin/{g{lib,module,thread}-2.0-0,intl-8,iconv,charset,pcre2-8,ucrtbase,vcruntime140}.dll \
        "$TSHARK"
}

make_tshark() {
    have micromamba || die "the test needs micromamba, to fetch a GLib that Microsoft's compiler built." \
        "Install it as its documentation says, and run this again."
    install_packages libgcrypt-mingw-w64-dev libgpg-error-mingw-w64-dev flex perl
    step "Making a tshark for Windows"
    once fetch_msvc_libraries
    once build_c_ares
    once configure_tshark
    once build_tshark
}
