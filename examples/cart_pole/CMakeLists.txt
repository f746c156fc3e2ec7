unicycle_add_example(cart_pole main.c balance.c responses.c sensors.c)
