' Sets a clock that has lost its time, tells the time each second, and rings at seven.
Import smidge.drivers.ds3231

clock = MakeDs3231()

If Ds3231Stopped(clock) Then Ds3231SetTime clock, 2028, 2, 29, 6, 59, 58
Ds3231SetAlarm clock, 7, 0, 0

Do
  Print Ds3231Text(clock);
  If Ds3231Alarm(clock) Then Print " Wake up!";
  Print
  SleepMs 1000
Loop
