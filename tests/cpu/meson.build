# Neither tool can run a program that has a sanitizer in it.
if get_option('b_sanitize') == 'none'
  script_tests += {'debuggers': files('test_debuggers.py')}
endif
