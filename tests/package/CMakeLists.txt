# Uses the library as other projects do: packed, installed, fetched and copied.
unicycle_add_python_tests(package)
