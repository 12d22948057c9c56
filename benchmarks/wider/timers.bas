' Three periodic jobs against a 32-bit millisecond clock, a day after reset; how many fall due.
start = 86400000
Dim periods(3)
Dim lastRun(3)
periods(0) = 50 : periods(1) = 120 : periods(2) = 1000
For job = 0 To 2
  lastRun(job) = start
Next
runs = 0
Sub Poll(now)
  For job = 0 To 2
    If now - lastRun(job) >= periods(job) Then
      lastRun(job) = lastRun(job) + periods(job)
      runs = runs + 1
    End If
  Next
End Sub
Print "go"
For now = start To start + 10000 Step 7
  Poll now
Next
Print runs
