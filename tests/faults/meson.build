# A sanitizer must have malloc() to itself.
if not sanitized
  inject = shared_module('inject', 'inject.c', build_by_default: false)
  test(
    'faults',
    python,
    args: files('test_faults.py'),
    depends: [tickwise, inject],
    env: test_environment + {'INJECT': inject.full_path()},
    suite: 'script',
    timeout: patience,
  )
endif
