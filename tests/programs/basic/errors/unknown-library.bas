Import smidge.drivers.sevro   ' error: did you mean `smidge.drivers.servo`?
