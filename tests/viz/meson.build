script_tests += {
  'compare': files('test_compare.py'),
  'export': files('test_export.py'),
  'plot': files('test_plot.py'),
}
