Sub Loop()   ' error: put what repeats in `Do`
End Sub
