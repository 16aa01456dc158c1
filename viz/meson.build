subdir('trace')
subdir('timeline')
