# Compiled only: a program also needs the functions of board.h.
add_library(example_minimal_port OBJECT port.c)
target_link_libraries(example_minimal_port PRIVATE unicycle::unicycle)
unicycle_warnings(example_minimal_port)
