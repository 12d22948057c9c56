' Button A shows a heart, and button B a greeting.
Import smidge.drivers.microbit

Do
  If MicrobitButtonA() Then MicrobitShow ".#.#. ##### ##### .###. ..#.."
  If MicrobitButtonB() Then MicrobitScroll "Hi!"
  SleepMs 10
Loop
