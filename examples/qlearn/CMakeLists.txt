unicycle_add_example(qlearn main.c)
