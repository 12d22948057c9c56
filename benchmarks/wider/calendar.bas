' The Fridays the 13th of forty years by Zeller's congruence, and the primes among those years.
Sub Weekday(year, month, day)
  If month < 3 Then month = month + 12 : year = year - 1
  Return (day + 13 * (month + 1) \ 5 + year + year \ 4 - year \ 100 + year \ 400) Mod 7
End Sub
Sub IsPrime(n)
  divisor = 2
  Do While divisor * divisor <= n
    If n Mod divisor = 0 Then Return False
    divisor = divisor + 1
  Loop
  Return True
End Sub
Print "go"
count = 0
For year = 2000 To 2039
  If IsPrime(year) Then count = count + 100
  For month = 1 To 12
    If Weekday(year, month, 13) = 6 Then count = count + 1
  Next
Next
Print count
