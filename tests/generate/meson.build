script_tests += {'generate-osek': files('test_osek.py')}
