s = MakeServo(9)   ' error: it needs `Import smidge.drivers.servo`
