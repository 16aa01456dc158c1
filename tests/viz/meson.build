script_tests += {}
