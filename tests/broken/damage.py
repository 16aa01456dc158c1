"""Writes a copy of a source file with the fault that a scenario's comments describe.

    #- the text to replace, which must occur exactly once
    #+ what stands there instead

Each may take several lines, and pairs may repeat. Spacing does not matter.
"""
import re
import sys
from pathlib import Path

scenario, source, output = map(Path, sys.argv[1:])
text = source.read_text()
pairs = re.findall(r"((?:^#-.*\n)+)((?:^#\+.*\n)*)", scenario.read_text(), re.MULTILINE)
if not pairs:
    sys.exit(f"{scenario}: no '#-' line")
for old, new in pairs:
    old, new = (re.sub(r"^#.", "", lines, flags=re.MULTILINE) for lines in (old, new))
    pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", old)))
    text, count = re.subn(pattern, lambda _: new.strip(), text)
    if count != 1:
        sys.exit(f"{scenario}: {source} has '{old.strip()}' {count} times")
output.write_text(text)
