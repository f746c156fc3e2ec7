unicycle_add_cmocka_tests(unit unicycle::unicycle)
