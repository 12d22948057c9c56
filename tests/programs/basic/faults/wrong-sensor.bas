' boards: desktop
Import smidge.drivers.dht22
Print Dht22Temperature(4) ' fault: `Make`
