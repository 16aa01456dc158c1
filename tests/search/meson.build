script_tests += {
  'check': files('test_check.py'),
  'replay': files('test_replay.py'),
}
