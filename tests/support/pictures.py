"""What the tests of charts and exports share."""
import re
import xml.etree.ElementTree as ElementTree

# In 40 ms: w runs 0-1, 10-11, 20-21 and 30-31; r runs 1-10 and 11-14, and reads at its end.
PAIR = {
    "name": "pair",
    "duration": "40ms",
    "tasks": [{"name": "w", "period": "10ms", "wcet": "1ms"},
              {"name": "r", "period": "40ms", "body": [{"work": "12ms"}, {"read": "x"}]}],
    "signals": [{"name": "x", "writer": "w", "readers": ["r"]}],
}

# Under MSRP b spins from 1 to 3 ms, while a holds the bus.
TWO_CORES = {
    "cores": 2,
    "duration": "10ms",
    "resources": [{"name": "bus", "protocol": "msrp"}],
    "tasks": [{"name": "a", "period": "10ms", "body": [{"lock": "bus"}, {"work": "3ms"}, {"unlock": "bus"}]},
              {"name": "b", "period": "10ms", "core": 1,
               "body": [{"work": "1ms"}, {"lock": "bus"}, {"work": "2ms"}, {"unlock": "bus"}]}],
}

HOSTILE = ["`touch pwned`", 'a"b', "it's", "a_b^c{d}", "back\\slash\\n", "@macro $1 %s%n", "<b>&amp;",
           "Größe µ", "=1+2", "a,b;c #d", "$end", "'`touch pwned`", '"; system "touch pwned']


def hostile_system(names=HOSTILE):
    """Each name is that of a task, of its signal, and of its resource."""
    return {
        "name": "`touch pwned` \"x\"",
        "duration": "20ms",
        "resources": [{"name": name} for name in names],
        "tasks": [{"name": name, "period": "20ms",
                   "body": [{"lock": name}, {"work": "1ms"}, {"unlock": name}]} for name in names],
        "signals": [{"name": name, "writer": name, "readers": [names[-1]]} for name in names[:-1]],
    }


def texts(svg):
    """Also checks that the file is well-formed XML."""
    return ["".join(text.itertext()).strip()
            for text in ElementTree.parse(svg).iter("{http://www.w3.org/2000/svg}text")]


def series(script):
    """The rows of a kept gnuplot script: {(panel, label): [(x, y, ...), ...]}."""
    blocks = re.findall(r'# [x y2]+ of "(.*)"\n\$data_(\d+)_\d+ << END\n([^E]*)END', script.read_text())
    return {(int(panel), label): [tuple(map(float, row.split())) for row in rows.splitlines()]
            for label, panel, rows in blocks}
