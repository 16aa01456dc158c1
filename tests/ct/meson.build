script_tests += {'ct-random': files('test_random.py')}
