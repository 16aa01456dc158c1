hosted += files(
  'commands.c',
  'help.c',
  'invocation.c',
  'json.c',
  'scenario.c',
)
program_main = files('main.c')
