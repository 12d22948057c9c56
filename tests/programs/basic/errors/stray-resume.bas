Resume Next   ' error: `Resume` needs an `On Error GoTo`
