foreach topic : ['chip', 'fit', 'freestanding', 'generate']
  script_tests += {'avr-' + topic: files('test_' + topic + '.py')}
endforeach
