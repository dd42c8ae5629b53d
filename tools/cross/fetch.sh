# Fetches packages and sources of any Debian release into $BUILD, without touching this machine's own apt.
#
# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

# Runs a function with its arguments, unless it has succeeded before and is unchanged. Its output goes to a log.
once() {
    local name="$*" recipe
    local stamp=$BUILD/done/${name// /-} log=$BUILD/logs/${name// /-}.log
    recipe=$(declare -f "$1")

    [[ ! -f $stamp || $(<"$stamp") != "$recipe" ]] || return 0
    mkdir -p "$BUILD/done" "$BUILD/logs"
    echo "${name//_/ }"
    # As a job, because bash ignores `set -e` in a function whose status is tested.
    "$@" >"$log" 2>&1 &
    wait $! || die "$name failed. $log ends:" "$(tail -n 20 "$log")"
    echo "$recipe" >"$stamp"
}

apt_of() {
    local folder=$BUILD/apt/$1
    shift

    apt-get -qq -o Acquire::Retries=3 -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)" \
        -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Etc::SourceParts="$folder/none" \
        -o Dir::State::Lists="$folder/lists" -o Dir::State::Status=/dev/null -o Dir::Cache="$folder" "$@"
}

# Lists that are a day old may name files that the mirror has dropped.
read_lists_of() {
    local release=$1 folder=$BUILD/apt/$1

    [[ -z $(find "$folder/updated" -mtime -1 2>/dev/null) ]] || return 0
    find_mirror
    mkdir -p "$folder/lists/partial" "$folder/none"
    printf "%s [signed-by=$KEYRING] %s $release main\n" deb "$MIRROR" deb-src "$MIRROR" >"$folder/sources.list"
    apt_of "$release" --error-on=any update
    touch "$folder/updated"
}

# unpack_packages RELEASE FOLDER PACKAGE...
unpack_packages() {
    local release=$1 folder=$2 file
    shift 2

    read_lists_of "$release"
    mkdir -p "$folder"
    (cd "$folder" && apt_of "$release" download "$@")
    for file in "$folder"/*.deb; do
        dpkg -x "$file" "$folder"
        rm "$file"
    done
}

# Unpacks the authors' own archive into $SOURCES/NAME, and enters it. Debian's patches are for Debian.
enter_source() {
    local release=$1 name=$2 address file hash

    read_lists_of "$release"
    read -r address file _ hash < <(apt_of "$release" source --print-uris "$name" | grep -E '\.orig\.tar\.[a-z0-9]+ ')
    rm -rf "${SOURCES:?}/$name"
    mkdir -p "$SOURCES/$name"
    /usr/lib/apt/apt-helper -o APT::Sandbox::User="$(id -un)" download-file "${address//\'/}" "$SOURCES/$file" "$hash"
    cd "$SOURCES/$name" || return
    tar --extract --no-same-owner --strip-components=1 --file "../$file"
    echo "$file" >archive-name
}
