' Angles and their ratios, in ten-thousandths.
Sub Show(x)
  Print " "; CInt(x * 1e4);
End Sub
Show Sin(Pi / 6) : Show Cos(1) : Show Tan(1) : Show Atn(1)
Show Asin(1) : Show Acos(0.5) : Show Atan2(1, -1)
Print   ' expect:  5000 5403 15574 7854 15708 10472 23562
