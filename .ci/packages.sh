# shellcheck shell=sh
# need "PACKAGE...": installs those of these Debian packages that are missing.
need() {
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt-get. If the build fails, install its own packages for:" >&2
        echo "$1" | xargs >&2
        return
    fi
    missing=
    for package in $1; do
        dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0

    echo "Installing:$missing"
    as_root=
    if [ "$(id -u)" -ne 0 ]; then
        as_root=sudo
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install$missing" >&2
            exit 1
        fi
    fi
    # One unreachable source need not stop the installation.
    $as_root apt-get -qq update || echo "Going on with the package lists as they are." >&2
    # shellcheck disable=SC2086 # a list of words
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends $missing >/dev/null
}
