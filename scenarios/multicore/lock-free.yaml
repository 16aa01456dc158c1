# The lock-free `nbw`. The writer never waits. When `burst` holds `filter` up in the middle of its
# read, `sample` overtakes it; `filter` finds that out and reads again. The report counts retries.
cores: 2
unit: ms
tasks:
  - {name: sample, core: 0, period: 5, body: [work: 0.2, {write: frame, takes: 0.5}]}
  - {name: burst, core: 1, period: 40, offset: 1.2, bcet: 4, wcet: 12}
  - {name: filter, core: 1, period: 40, body: [work: 1, {read: frame, takes: 0.5}, work: 2]}
signals:
  - {name: frame, size: 64, protocol: nbw, require: consistency, writer: sample, readers: [filter]}
