If True Then Print 1
End If   ' error: `End If` without `If`
