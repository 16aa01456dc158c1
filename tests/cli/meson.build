script_tests += {
  'commands': files('test_commands.py'),
  'manual': files('test_manual.py'),
}
