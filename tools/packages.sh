# Messages, root's rights and Debian packages, for the scripts that source this file.
#
# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

# shellcheck disable=SC2034 # used by those scripts
readonly BUILD_PACKAGES=(gcc libc6-dev make cmake pkg-config libglib2.0-dev libserialport-dev libwireshark-dev
    libwiretap-dev libyaml-dev libzip-dev tshark)
# shellcheck disable=SC2034
readonly KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
# The Debian release that has each series of Wireshark.
# shellcheck disable=SC2034
declare -rA RELEASES=([4.0]=bookworm [4.4]=trixie [4.6]=forky)

step() {
    printf '\n==> %s\n' "$*"
}

# Each argument is a line.
die() {
    printf '%s: ' "${0##*/}" >&2
    printf '%s\n' "$@" >&2
    exit 1
}

have() {
    command -v "$1" >/dev/null
}

# sudo may ask for a password, and a user who has none to give is asked only once.
can_be_root() {
    ((EUID == 0)) && return
    if [[ -z ${sudo_works:-} ]]; then
        if have sudo && sudo true 2>/dev/null; then sudo_works=yes; else sudo_works=no; fi
    fi
    [[ $sudo_works == yes ]]
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

missing_packages() {
    local package

    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] ||
            echo "$package"
    done
}

# A new machine's automatic updates may hold the lock for some minutes.
apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 \
        apt-get -qq -y -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 -o Dpkg::Use-Pty=0 "$@" </dev/null
}

# One broken third-party source fails the update, though the packages that matter can still be had.
update_package_lists() {
    [[ -z ${lists_updated:-} ]] && can_be_root || return 0
    lists_updated=yes
    step "Updating the package lists"
    apt_get update || echo "Going on with the lists that could be read."
}

install_packages() {
    local missing
    mapfile -t missing < <(missing_packages "$@")

    ((${#missing[@]} > 0)) || return 0
    can_be_root || die "packages are missing, and you are not root and cannot use sudo. Have root run:" \
        "  apt-get install ${missing[*]}"
    update_package_lists
    step "Installing ${missing[*]}"
    apt_get install --no-install-recommends "${missing[@]}" >/dev/null
}

machine_mirror() {
    # shellcheck disable=SC2016 # apt expands these
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

# Sets MIRROR to where other Debian releases can be had, and installs the keys that they are signed with.
find_mirror() {
    install_packages debian-archive-keyring
    [[ -n ${MCULINK_MIRROR:-} || -n $(machine_mirror) ]] || update_package_lists
    MIRROR=${MCULINK_MIRROR:-$(machine_mirror)}
    [[ -n $MIRROR ]] || die "apt knows no Debian mirror. Name one in MCULINK_MIRROR."
}
