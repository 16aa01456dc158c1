#network.platform=other.xml
ecus: [{name: a}, {name: b}]
network: {platform: car.xml}
tasks: [{name: p, ecu: a, period: 1ms, wcet: 0}]
