# Builds the library where int has 16 bits, and runs unit tests there under simavr.
unicycle_add_python_tests(avr)
