#!/bin/sh
# usage: tests/coverage.sh [GCOVR OPTIONS]
# Runs the C tests of the library, and fails if they reach under 95% of the lines of src/.
set -eu
cd "$(dirname "$0")/.."
build=build/coverage

# Only src/ counts its lines, so that the simulator keeps its speed.
cmake -S . -B $build -G Ninja --log-level=WARNING -DCMAKE_C_COMPILER=gcc \
    -DCMAKE_C_FLAGS="-Og --coverage -fprofile-filter-files=/src/" >/dev/null

# The tests left out are those of the simulator and the tools.
tests=$(ctest --test-dir $build --show-only --label-regex '^(unit|host)$' \
    --exclude-regex '\.(world_|header_|.*_log$|log_|robot_file|link_socket|output_file|number)' |
    sed -n 's/.*Test *#[0-9]*: //p')
echo "$tests" | tr . _ | xargs cmake --build $build --target >$build/build.log ||
    { cat $build/build.log && exit 1; }
find $build -name '*.gcda' -delete
ctest --test-dir $build --tests-regex "^($(echo "$tests" | paste -sd '|'))\$" \
    --parallel "$(nproc)" --no-tests=error --output-on-failure >$build/test.log ||
    { cat $build/test.log && exit 1; }
gcovr --root . --filter src/ --fail-under-line 95 "$@" $build/src
