Do
Next   ' error: `Next` without `For`
