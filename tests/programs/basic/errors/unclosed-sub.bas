Sub A()   ' error: this `Sub` has no `End Sub`
Sub B()
End Sub
