Input x   ' error: `SerialRead()` waits
