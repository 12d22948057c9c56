Case 1   ' error: `Case` without `Select`
