# A lock-free reader that accepts a read which a write has disturbed.
#- moved <= (has_spare(channel) ? 2 : 0)
#+ moved <= (has_spare(channel) ? 4 : 0)
#= torn
cores: 2
protocol: nbw
tasks:
  - {name: writer, core: 0, period: 2ms, body: [{write: x, takes: 400us}]}
  - {name: reader, core: 1, period: 16ms, body: [work: [100us, 2ms], {read: x, takes: 2800us}]}
signals:
  - {name: x, writer: writer, readers: [reader], size: 64, require: consistency}
