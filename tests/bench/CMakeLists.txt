add_executable(bench_world world.c)
target_link_libraries(bench_world PRIVATE unicycle::posix)
unicycle_warnings(bench_world)

unicycle_add_python_tests(bench)
