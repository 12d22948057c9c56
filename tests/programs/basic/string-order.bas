' Strings are joined and ordered, even where their type shows only as they run.
Print "abc" < "abd"; "ab" < "abc"; "b" <= "abc"; "" >= ""   ' expect: -1-10-1
Sub Sum(a, b)
  Sum = a + b
End Sub
Print Sum("1", "2"); " "; Sum(1, 2); " "; Sum("a", "") > Sum("", "B")   ' expect: 12 3 -1
