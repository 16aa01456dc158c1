script_tests += {'avr-generate': files('test_generate.py')}
# These spend their time in other programs, of which a sanitizer sees nothing.
foreach topic : sanitized ? [] : ['chip', 'fit', 'freestanding']
  script_tests += {'avr-' + topic: files('test_' + topic + '.py')}
endforeach
