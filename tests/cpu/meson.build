# Neither tool can run a program that has a sanitizer in it.
if not sanitized
  script_tests += {'debuggers': files('test_debuggers.py')}
endif
