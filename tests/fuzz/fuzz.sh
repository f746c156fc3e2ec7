#!/bin/sh
# usage: tests/fuzz/fuzz.sh [SECONDS [TARGET...]]
# Builds the fuzz targets with clang, and runs each for SECONDS. Fails on any finding.
set -eu
cd "$(dirname "$0")/../.."
build=build/fuzz
export UNICYCLE_ROBOTS_DIR="$PWD/tests/release/robots"

seconds=${1:-4}
[ $# -eq 0 ] || shift
[ $# -gt 0 ] || set -- imu_frames console settings log robot_file

sanitizers=fuzzer-no-link,address,undefined,float-cast-overflow
cmake -S . -B $build -G Ninja --log-level=WARNING -DCMAKE_C_COMPILER=clang \
    -DCMAKE_C_FLAGS="-O1 -gline-tables-only -fsanitize=$sanitizers -fno-sanitize-recover=all" \
    -DUNICYCLE_MUJOCO=OFF >/dev/null
cmake --build $build --target fuzzers >$build/build.log || { cat $build/build.log && exit 1; }

failed=0
for target in "$@"; do
    corpus=$build/corpus/$target
    log=$build/$target.log
    mkdir -p "$corpus"
    if "$build/tests/fuzz/fuzz_$target" "$corpus" "tests/fuzz/seeds/$target" \
        -dict="tests/fuzz/dictionaries/$target.dict" -max_total_time="$seconds" -timeout=20 \
        -seed=1 -close_fd_mask=3 -artifact_prefix="$build/$target-" >"$log" 2>&1; then
        echo "$target: $(tail -n 1 "$log")"
    else
        failed=1
        tail -n 40 "$log"
        echo "$target: FAILED. Give $build/tests/fuzz/fuzz_$target that file to see it again."
    fi
done
exit $failed
