# Compiles all sources for Windows, and lints those that only Windows has.
#
# It takes this machine's own headers and links nothing, so it depends on no download that could move.
#
# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

# Of GLib's headers, only this one depends on the system. A long has 32 bits on Windows.
windows_glibconfig() {
    sed -E -e 's/#define G_OS_UNIX/#define G_OS_WIN32\n#define G_PLATFORM_WIN32/' \
        -e 's/(typedef (un)?signed) long/\1 long long/; s/(SIZEOF_LONG +)8/\14/' \
        -e 's/"l([iu]?)"/"ll\1"/; s/(##U?L)\)/\1L)/; s/\(g(u?)long\)/(g\1int64)/' \
        -e 's/(G_M..S?SIZE\s+G_M..U?)LONG/\1INT64/' \
        "$(pkg-config --variable=libdir glib-2.0)/glib-2.0/include/glibconfig.h"
}

borrow_headers() {
    local library

    windows_glibconfig >"$SYSROOT/include/glibconfig.h"
    cp /usr/include/{libserialport,yaml,zip,zipconf}.h "$SYSROOT/include"
    for library in glib-2.0 libserialport libzip yaml-0.1 wireshark; do
        describe_library "$SYSROOT" "$library" "$(pkg-config --modversion "$library")" \
            "-I$SYSROOT/include -I/usr/include/glib-2.0 -I/usr/include/wireshark" ""
    done
}

lint() {
    install_packages "${BUILD_PACKAGES[@]}" gcc-mingw-w64-x86-64-posix ninja-build clang-tidy
    make_compiler
    borrow_headers
    step "Compiling for Windows"
    cross_cmake -B "$BUILD/objects" -DCMAKE_BUILD_TYPE=None -DMCULINK_WERROR=ON -DBUILD_TESTING=OFF >/dev/null
    cmake --build "$BUILD/objects" --parallel "$JOBS" -- --quiet extcap_core plugin_core \
        extcap/CMakeFiles/extcap.dir/main.c.obj plugin/CMakeFiles/plugin.dir/packet-mculink.c.obj
    step "clang-tidy for Windows"
    # files.c stands for the plugin: it uses the Windows part of compat.h.
    printf '%s\n' extcap/platform/windows/*.c plugin/schema/files.c |
        xargs -n 2 -P "$JOBS" clang-tidy -p "$BUILD/objects" --quiet --extra-arg="--target=$TARGET" \
            --extra-arg=-D_UCRT 2>&1 | sed '/ generated\.$/d'
}
