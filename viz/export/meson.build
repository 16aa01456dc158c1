hosted += files(
  'btf.c',
  'btf_writer.c',
  'csv.c',
  'perfetto.c',
  'vcd.c',
  'word.c',
)
