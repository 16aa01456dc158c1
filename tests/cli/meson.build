script_tests += {
  'commands': files('test_commands.py'),
}
