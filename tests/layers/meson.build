script_tests += {'layers': files('test_layers.py')}
