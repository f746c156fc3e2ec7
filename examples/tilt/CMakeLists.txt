unicycle_add_example(tilt main.c)
