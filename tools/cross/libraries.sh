# Makes what the Windows build needs: a compiler, static libraries, and ways to link against Wireshark's own DLLs.
#
# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

readonly MINGW=/usr/$TARGET
readonly SOURCE_RELEASE=trixie

# Debian's MinGW links the old msvcrt.dll. Wireshark uses the UCRT, and a plugin must share its errno and stdout.
make_compiler() {
    local compiler

    mkdir -p "$SYSROOT"/{bin,include,lib/pkgconfig}
    "$TARGET-gcc-posix" -dumpspecs | sed s/-lmsvcrt/-lucrt/g >"$SYSROOT/ucrt.specs"
    for compiler in gcc g++; do
        printf '#!/bin/sh\nexec %s -specs="%s" -D_UCRT -D__MSVCRT_VERSION__=0xE00 "$@"\n' \
            "$TARGET-$compiler-posix" "$SYSROOT/ucrt.specs" >"$SYSROOT/bin/$compiler"
        chmod +x "$SYSROOT/bin/$compiler"
    done
}

# describe_library FOLDER NAME VERSION CFLAGS LIBS
describe_library() {
    mkdir -p "$1/lib/pkgconfig"
    printf 'Name: %s\nDescription: %s\nVersion: %s\nCflags: %s\nLibs: %s\n' "$2" "$2" "$3" "$4" "-L$1/lib $5" \
        >"$1/lib/pkgconfig/$2.pc"
}

# For the package: a library's licence, and the archive that it was built from.
keep_licence() {
    mkdir -p "$SYSROOT/licences"
    { printf 'Built from %s, which Debian keeps as the source of its package.\n\n' "$(<archive-name)" && cat "$1"; } \
        >"$SYSROOT/licences/${PWD##*/}.txt"
}

cross_cmake() {
    PKG_CONFIG_LIBDIR=$SYSROOT/lib/pkgconfig \
        cmake -G Ninja --log-level=WARNING --toolchain "$PROJECT/cmake/WindowsToolchain.cmake" "$@"
}

install_with_cmake() {
    cross_cmake -B built -DCMAKE_INSTALL_PREFIX="$SYSROOT" -DCMAKE_BUILD_TYPE=MinSizeRel -DBUILD_SHARED_LIBS=OFF "$@"
    cmake --build built --parallel "$JOBS" --target install
}

build_libserialport() {
    enter_source "$SOURCE_RELEASE" libserialport
    "$SYSROOT/bin/gcc" -c -O2 -DSP_PRIV= -DSP_API= serialport.c timing.c windows.c
    "$TARGET-ar" rcs "$SYSROOT/lib/libserialport.a" ./*.o
    cp libserialport.h "$SYSROOT/include"
    describe_library "$SYSROOT" libserialport 0 "-I$SYSROOT/include" "-lserialport -lsetupapi"
    keep_licence COPYING
}

build_libyaml() {
    enter_source "$SOURCE_RELEASE" libyaml
    install_with_cmake -DBUILD_TESTING=OFF
    describe_library "$SYSROOT" yaml-0.1 0 "-I$SYSROOT/include -DYAML_DECLARE_STATIC" -lyaml
    keep_licence License
}

# A sigrok session needs nothing but deflate.
build_libzip() {
    enter_source "$SOURCE_RELEASE" libzip
    cp "$MINGW/lib/libz.a" "$SYSROOT/lib"
    describe_library "$SYSROOT" zlib 1.2 "" -lz
    install_with_cmake -DENABLE_{BZIP2,LZMA,ZSTD,OPENSSL,GNUTLS,MBEDTLS,WINDOWS_CRYPTO}=OFF \
        -DBUILD_{TOOLS,REGRESS,OSSFUZZ,EXAMPLES,DOC}=OFF
    describe_library "$SYSROOT" libzip 1 "-I$SYSROOT/include -DZIP_STATIC" "-lzip -lz"
    keep_licence LICENSE
}

build_pcre2() {
    enter_source "$SOURCE_RELEASE" pcre2
    install_with_cmake -DPCRE2_BUILD_{PCRE2GREP,TESTS}=OFF -DCMAKE_BUILD_TYPE=Release
    describe_library "$SYSROOT" libpcre2-8 10.40 "-I$SYSROOT/include -DPCRE2_STATIC" -lpcre2-8
    keep_licence LICENCE.md
}

# make_import_library FOLDER NAME DLL, from the output of `nm --defined-only` on a build of the same library.
make_import_library() {
    mkdir -p "$1/lib"
    awk -v dll="$3" 'BEGIN { print "LIBRARY " dll "\nEXPORTS" }
        NF == 3 { sub(/@.*/, "", $3); print $3 ($2 == "T" ? "" : " DATA") }' >"$1/lib/$2.def"
    llvm-dlltool -m i386:x86-64 -d "$1/lib/$2.def" -l "$1/lib/lib$2.dll.a"
}

# Only GLib's core is built. Its build needs a newer meson than Debian 12 has, and asks for libffi without using it.
build_glib() {
    unpack_packages "$SOURCE_RELEASE" "$BUILD/meson" meson
    enter_source "$SOURCE_RELEASE" glib2.0
    cp "$PROJECT/tools/cross/libintl.h" "$SYSROOT/include"
    describe_library "$SYSROOT" libffi 3.4 "" ""
    cat >windows.ini <<END
[binaries]
c = '$SYSROOT/bin/gcc'
cpp = '$SYSROOT/bin/g++'
ar = '$TARGET-ar'
windres = '$TARGET-windres'
pkg-config = 'pkg-config'
[built-in options]
c_args = ['-I$SYSROOT/include']
cpp_args = ['-I$SYSROOT/include']
[properties]
needs_exe_wrapper = true
pkg_config_libdir = '$SYSROOT/lib/pkgconfig'
[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
END
    PYTHONPATH=$BUILD/meson/usr/lib/python3/dist-packages /usr/bin/python3 "$BUILD/meson/usr/bin/meson" setup built \
        --cross-file windows.ini --wrap-mode=nodownload --default-library=static -Ddebug=false -Doptimization=1 \
        -Dtests=false -Dnls=disabled -Dintrospection=disabled -Dsysprof=disabled
    PYTHONPATH=$BUILD/meson/usr/lib/python3/dist-packages \
        ninja -C built -j "$JOBS" glib/libglib-2.0.a gmodule/gmodule-visibility.h
    keep_licence LICENSES/LGPL-2.1-or-later.txt
}

# The program has GLib built in. The plugin uses the DLL that Wireshark has loaded, under the name that MSVC gives it.
install_glib() {
    local built=$SOURCES/glib2.0/built headers=$SYSROOT/include/glib-2.0 version

    mkdir -p "$headers"/{glib/deprecated,gmodule} "$GLIB_DLL/include"
    cd "$SOURCES/glib2.0" || return
    cp --parents glib/*.h glib/deprecated/*.h "$headers"
    cp glib/glib.h gmodule/gmodule.h "$headers"
    (cd "$built" && cp --parents glib/{gversionmacros,glib-visibility}.h gmodule/gmodule-visibility.h "$headers")
    cp "$built/glib/glibconfig.h" "$SYSROOT/include"
    cp "$built/glib/libglib-2.0.a" "$SYSROOT/lib"
    version=$(sed -nE 's/.*_([0-9.]+)\.orig.*/\1/p' archive-name)
    describe_library "$SYSROOT" glib-2.0 "$version" "-I$headers -I$SYSROOT/include" \
        "-lglib-2.0 -lpcre2-8 -lws2_32 -lwinmm -lole32 -luuid"

    grep -v _STATIC_COMPILATION "$built/glib/glibconfig.h" >"$GLIB_DLL/include/glibconfig.h"
    "$TARGET-nm" --defined-only --extern-only "$built/glib/libglib-2.0.a" | grep -E ' (g|glib)_\w+$' |
        make_import_library "$GLIB_DLL" glib-2.0 glib-2.0-0.dll
    describe_library "$GLIB_DLL" glib-2.0 "$version" "-I$GLIB_DLL/include -I$headers" -lglib-2.0
}

# Debian's headers serve Windows as they are, and its libraries export the same names as the official DLLs.
import_wireshark() {
    local series=$1 folder=$BUILD/wireshark-$1 release=${RELEASES[$1]} library version

    rm -rf "$folder"
    unpack_packages "$release" "$folder" lib{wireshark,wiretap,wsutil}-dev
    for library in wireshark wiretap wsutil; do
        # The package of a library is named after the number in its file's name.
        unpack_packages "$release" "$folder" "lib$library$(readlink "$folder"/usr/lib/*/"lib$library.so" | cut -d. -f3)"
        nm --dynamic --defined-only "$folder"/usr/lib/*/"lib$library.so" |
            make_import_library "$folder" "$library" "lib$library.dll"
    done
    version=$(sed -n 's/^Version: //p' "$folder"/usr/lib/*/pkgconfig/wireshark.pc)
    [[ $version == "$series".* ]] || die "Debian $release has Wireshark $version now, not $series."
    describe_library "$folder" wireshark "$version" "-I$folder/usr/include/wireshark" "-lwireshark -lwsutil"
    rm -r "${folder:?}/usr/lib"
}

make_libraries() {
    local series

    install_packages "gcc-mingw-w64-x86-64-posix" "g++-mingw-w64-x86-64-posix" libz-mingw-w64-dev binutils llvm cmake \
        ninja-build pkg-config python3 python3-packaging gcc libc6-dev xz-utils bzip2
    step "Making the libraries for Windows"
    once make_compiler
    once build_pcre2
    once build_libzip
    once build_glib
    once install_glib
    once build_libserialport
    once build_libyaml
    for series in "${!RELEASES[@]}"; do
        once import_wireshark "$series"
    done
}
