hosted += files(
  'analysis_json.c',
  'analysis_report.c',
  'command_analyze.c',
  'command_run.c',
  'commands.c',
  'help.c',
  'invocation.c',
  'json.c',
  'report.c',
  'report_json.c',
  'scenario.c',
  'simulate.c',
)
program_main = files('main.c')
