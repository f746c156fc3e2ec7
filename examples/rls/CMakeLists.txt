unicycle_add_example(rls main.c)
