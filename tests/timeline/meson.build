script_tests += {
  'timeline-print': files('test_print.py'),
  'timeline-screen': files('test_screen.py'),
}
