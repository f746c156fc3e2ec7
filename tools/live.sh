#!/bin/sh
# usage: live.sh UNICYCLE ROBOT.ini [OPTIONS OF SIM]
# Runs a simulated robot whose person takes orders, and a monitor of it, until Ctrl-C.
set -eu
unicycle=$1 robot=$2
shift 2

messages=$(mktemp)
"$unicycle" sim "$robot" --person link --listen 0 "$@" >/dev/null 2>"$messages" &
simulator=$!
monitor=
# shellcheck disable=SC2086 # there may be no monitor yet
trap 'kill $monitor $simulator 2>/dev/null || :; wait; rm -f "$messages"' EXIT
trap 'exit 0' HUP INT TERM

until address=$(sed -n 's/^listening on //p' "$messages") && [ -n "$address" ]; do
    if ! kill -0 "$simulator" 2>/dev/null; then
        cat "$messages" >&2
        wait "$simulator"
        exit
    fi
    sleep 0.1
done
"$unicycle" monitor "$address" --robot "$robot" &
monitor=$!
wait "$simulator" || {
    cat "$messages" >&2
    exit 1
}
